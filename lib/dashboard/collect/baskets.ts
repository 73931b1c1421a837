import { type LakeReader, readRows } from '../../query/reader.js';
import { IS_SIGNIFICANT } from '../../tables/views/strong-rules.js';
import type { Baskets, Rule } from '../data.js';
import type { Dictionary } from './dictionary.js';

const MAX_RULES = 10_000;

interface RuleRow extends Pick<Rule, 'baskets' | 'support' | 'confidence' | 'lift'> {
  readonly antecedent: readonly string[];
  readonly consequent: string;
  readonly is_redundant: boolean;
  readonly is_significant: boolean;
}

export async function readBaskets(reader: LakeReader, products: Dictionary): Promise<Baskets> {
  const rows = await readRows<RuleRow>(
    reader,
    `SELECT antecedent, consequent, baskets, support, confidence, lift, is_redundant, ${IS_SIGNIFICANT} AS is_significant
    FROM gold_rules
    ORDER BY is_redundant, is_significant DESC, baskets DESC, lift DESC, consequent, antecedent LIMIT ${MAX_RULES}`,
  );
  const [counted] = await readRows<{ rules: number }>(reader, 'SELECT count(*) AS rules FROM gold_rules');
  return {
    rules: rows.map(({ antecedent, consequent, is_redundant, is_significant, ...measures }) => ({
      ...measures,
      antecedent: antecedent.map((sku) => products.indexOf(sku)),
      consequent: products.indexOf(consequent),
      isRedundant: is_redundant,
      isSignificant: is_significant,
    })),
    ruleCount: counted?.rules ?? 0,
    baskets: rows[0] ? Math.round(rows[0].baskets / rows[0].support) : 0,
  };
}
