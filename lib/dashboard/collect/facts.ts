import { UserError } from '../../common/errors.js';
import type { Cell, LakeReader } from '../../query/reader.js';
import {
  type Detail,
  type Dimension,
  estimatedProfit,
  FACT_COLUMNS,
  type Fact,
  type FactName,
  type Facts,
} from '../data.js';
import { Dictionary } from './dictionary.js';
import { factQueries } from './fact-sql.js';

export type Dictionaries = Readonly<Record<Dimension, Dictionary>>;

const MONEY = ['revenue', 'profitOverEstimate', 'amount'];

/** Converts a decimal with four places to ten-thousandths. Dropping the point avoids floating-point rounding. */
function toMoney(decimal: Cell): number {
  return decimal === null ? 0 : Number(String(decimal).replace('.', ''));
}

export async function readFacts(
  reader: LakeReader,
  { lines, detail, profitShare }: { lines: string; detail: Detail; profitShare: number },
  dictionaries: Dictionaries,
): Promise<Facts> {
  const queries = factQueries(detail);
  const texts: Readonly<Record<string, Dictionary>> = { ...dictionaries, order: new Dictionary() };
  const converterOf = (column: string): ((cell: Cell) => number) => {
    const dictionary = texts[column];
    if (dictionary) return (cell) => dictionary.indexOf(cell as string | null);
    return MONEY.includes(column) ? toMoney : Number;
  };
  const read = async <Name extends FactName>(name: Name): Promise<Fact<Name>> => {
    const { select, orderBy } = queries[name];
    const result = await reader.query(`${lines} ${select} ORDER BY ${orderBy}`);
    const columns = FACT_COLUMNS[name].map((column) => ({
      column,
      // Athena may return a name in lower case.
      position: result.columns.findIndex((found) => found.name.toLowerCase() === column.toLowerCase()),
      convert: converterOf(column),
      values: [] as number[],
    }));
    for await (const page of result.pages) {
      for (const { position, convert, values } of columns) {
        for (const row of page) values.push(convert(row[position] ?? null));
      }
    }
    return Object.fromEntries(columns.map(({ column, values }) => [column, Float64Array.from(values)])) as Fact<Name>;
  };
  const facts = { orders: await read('orders'), products: await read('products'), returns: await read('returns') };
  const { revenue, profitOverEstimate } = facts.products;
  revenue.forEach((amount, row) => {
    profitOverEstimate[row] = (profitOverEstimate[row] ?? 0) - estimatedProfit(amount, profitShare);
  });
  checkAgreement(facts);
  return facts;
}

/** Each Athena query reads the latest snapshots, so two facts disagree if a refresh commits between their queries. */
function checkAgreement({ orders, products }: Facts): void {
  const total = (amounts: Iterable<number>): bigint => [...amounts].reduce((sum, amount) => sum + BigInt(amount), 0n);
  const isComparable = [...orders.revenue, ...products.revenue].every(Number.isSafeInteger);
  if (isComparable && total(orders.revenue) !== total(products.revenue)) {
    throw new UserError('lake_changed', 'The lake changed while it was being read. Run the command again.');
  }
}
