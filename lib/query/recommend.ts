import { literals } from '../lake/sql.js';
import { type LakeReader, readRows } from './reader.js';
import { RULE_COLUMNS, type Rule } from './rules.js';

/** A product to offer, with the most confident rule from the cart to that product, if there is one. */
export interface Offer extends Partial<Rule> {
  readonly consequent: string;
  readonly consequent_name: string;
  /** From `gold_recommendations`. Absent where the rules alone were used. */
  readonly score?: number;
}

export interface Recommendations {
  /** Best first. */
  readonly offers: readonly Offer[];
  /** The SKUs in the cart that are not products of the lake. */
  readonly unknown: readonly string[];
}

/** Ranks offers by the weights that `models` has learnt. If no product in the cart has any, it ranks by the rules. */
export async function recommend(reader: LakeReader, cart: readonly string[], limit: number): Promise<Recommendations> {
  const { dialect } = reader;
  const skus = literals(cart);
  const scored = await readRows<Offer>(
    reader,
    `SELECT recommended_sku AS consequent, coalesce(min(description), recommended_sku) AS consequent_name, round(sum(weight), 9) AS score
    FROM gold_recommendations AS neighbours JOIN gold_dim_product AS product ON product.sku = recommended_sku
    WHERE neighbours.sku IN (${skus}) AND recommended_sku NOT IN (${skus})
    GROUP BY recommended_sku HAVING sum(weight) > 0 ORDER BY 3 DESC, 1 LIMIT ${limit}`,
  );
  const wanted =
    scored.length > 0 ? `IN (${literals(scored.map(({ consequent }) => consequent))})` : `NOT IN (${skus})`;
  const rules = await readRows<Rule>(
    reader,
    `WITH matching AS (
      SELECT *, row_number() OVER (
        PARTITION BY consequent
        ORDER BY confidence DESC, ${dialect.listLength('antecedent')}, baskets DESC, antecedent
      ) AS place
      FROM gold_rules
      WHERE ${dialect.isSubset('antecedent', `ARRAY[${skus}]`)} AND consequent ${wanted}
    )
    SELECT ${RULE_COLUMNS} FROM matching WHERE place = 1 ORDER BY confidence DESC, lift DESC, consequent LIMIT ${limit}`,
  );
  const known = await readRows<{ sku: string }>(
    reader,
    `SELECT DISTINCT sku FROM gold_top_products WHERE sku IN (${skus})`,
  );
  const explained = scored.map((offer) => ({
    ...rules.find(({ consequent }) => consequent === offer.consequent),
    ...offer,
  }));
  return {
    offers: scored.length > 0 ? explained : rules,
    unknown: cart.filter((sku) => !known.some((product) => product.sku === sku)),
  };
}
