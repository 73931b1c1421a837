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

Or it is a table with a header and one product a row:
  order_id,item_name
  1,whole milk
  1,bread

Examples:
  basketlake mine baskets.csv --min-support 0.01
  basketlake mine baskets.csv --min-support 0.001 --min-confidence 0.5 --out results
  basketlake mine orders.csv --min-support 0.01 --order-column Receipt --item-column Article

Every row of a table counts. To leave out returns and cancelled orders, use "basketlake run".`;

function parseBudget(text: string): number {
  const budget = parseCount(text);
  if (budget <= MAX_ITEMSET_BUDGET) return budget;
  throw new InvalidArgumentError(`Give at most ${grouped(MAX_ITEMSET_BUDGET)}.`);
}

export function addMine(program: Command): void {
  program
    .command('mine')
    .description('find what is bought together in a file of baskets')
    .argument('<basket-file>', 'one basket a line, or a table with one product a row')
    .requiredOption(
      '--min-support <share>',
      'minimum share of the baskets that hold an itemset: 0.01 is 1%',
      parseSupport,
    )
    .option('--min-confidence <share>', 'minimum confidence of a rule, from 0 to 1', parseConfidence, 0.1)
    .option(
      '--max-length <items>',
      'maximum number of items in an itemset, and so in a rule (default: no limit)',
      parseCount,
    )
    .option('--itemset-budget <count>', 'refuse to list more itemsets than this', parseBudget, DEFAULT_ITEMSET_BUDGET)
    .option('--order-column <header>', 'read a table, and take the order from this column')
    .option('--item-column <header>', 'read a table, and take the product from this column')
    .addOption(
      new Option('--separator <name>', 'what separates the items, if it is detected wrongly').choices(SEPARATORS),
    )
    .option('--out <dir>', 'write itemsets.csv and rules.csv to this folder')
    .option('--json', 'print the counts as one JSON object')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: MineFlags) => {
      const { mineFile } = await import('../mine-file.js');
      await mineFile(file, flags);
    });
}
