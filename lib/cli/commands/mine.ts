import { type Command, InvalidArgumentError, Option } from 'commander';
import { SEPARATORS } from '../../basket-files/separator.js';
import { grouped } from '../../common/text.js';
import { DEFAULT_ITEMSET_BUDGET, MAX_ITEMSET_BUDGET } from '../../mining/budget.js';
import { parseConfidence, parseCount, parseSupport } from '../flags.js';
import type { MineFlags } from '../mine-file.js';

const EXAMPLES = `
The file has one basket a line and no header, and may be gzipped:
  whole milk,bread,butter
  bread,jam

Examples:
  basketlake mine baskets.csv --min-support 0.01
  basketlake mine baskets.csv --min-support 0.001 --min-confidence 0.5 --out results

For an order export, which has one product a line, use "basketlake run".`;

function parseBudget(text: string): number {
  const budget = parseCount(text);
  if (budget <= MAX_ITEMSET_BUDGET) return budget;
  throw new InvalidArgumentError(`Give at most ${grouped(MAX_ITEMSET_BUDGET)}.`);
}

export function addMine(program: Command): void {
  program
    .command('mine')
    .description('find what is bought together in a file of baskets')
    .argument('<basket-file>', 'one basket a line, its items split by commas or spaces')
    .requiredOption(
      '--min-support <share>',
      'least share of the baskets that hold an itemset: 0.01 is 1%',
      parseSupport,
    )
    .option('--min-confidence <share>', 'least confidence of a rule, from 0 to 1', parseConfidence, 0.1)
    .option('--max-length <items>', 'most items in an itemset, and so in a rule (default: no limit)', parseCount)
    .option('--itemset-budget <count>', 'refuse to list more itemsets than this', parseBudget, DEFAULT_ITEMSET_BUDGET)
    .addOption(new Option('--separator <name>', 'what splits the items, if not detected rightly').choices(SEPARATORS))
    .option('--out <dir>', 'write itemsets.csv and rules.csv to this folder')
    .option('--json', 'print the counts as one JSON object')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: MineFlags) => {
      const { mineFile } = await import('../mine-file.js');
      await mineFile(file, flags);
    });
}
