import { UserError } from '../../common/errors.js';
import type { Cell, LakeReader } from '../../query/reader.js';
import {
  type Detail,
  type Dimension,
  FACT_COLUMNS,
  type Fact,
  type FactName,
  type Facts,
  usualProfit,
} from '../data.js';
import { Dictionary } from './dictionary.js';
import { factQueries } from './fact-sql.js';

export type Dictionaries = Readonly<Record<Dimension, Dictionary>>;

const MONEY = ['revenue', 'profit', 'amount'];

/** A decimal with four places, as ten-thousandths. No fraction is formed on the way. */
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
    const columns = FACT_COLUMNS[name].map((column) => ({
      column,
      convert: converterOf(column),
      values: [] as number[],
    }));
    const { pages } = await reader.query(`${lines} ${queries[name].rows} ORDER BY ${queries[name].order}`);
    for await (const page of pages) {
      columns.forEach(({ convert, values }, position) => {
        for (const row of page) values.push(convert(row[position] ?? null));
      });
    }
    return Object.fromEntries(columns.map(({ column, values }) => [column, Float64Array.from(values)])) as Fact<Name>;
  };
  const facts = { orders: await read('orders'), products: await read('products'), returns: await read('returns') };
  const { revenue, profit } = facts.products;
  revenue.forEach((amount, row) => {
    profit[row] = (profit[row] ?? 0) - usualProfit(amount, profitShare);
  });
  checkAgreement(facts);
  return facts;
}

/** Athena answers each query from the snapshots of its moment, and a refresh may commit between two of them. */
function checkAgreement({ orders, products }: Facts): void {
  const total = (amounts: Iterable<number>): bigint => [...amounts].reduce((sum, amount) => sum + BigInt(amount), 0n);
  const isComparable = [...orders.revenue, ...products.revenue].every(Number.isSafeInteger);
  if (isComparable && total(orders.revenue) !== total(products.revenue)) {
    throw new UserError('lake_changed', 'The lake changed while it was being read. Run the command again.');
  }
}
