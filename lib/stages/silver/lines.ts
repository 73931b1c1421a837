import { identifier, literal } from '../../lake/sql.js';
import { fillsKey } from '../run/plan-document.js';
import { type Batch, isReadBy } from './batch.js';
import { FILL_FLAGS, needsFills, withFills } from './fills.js';
import { rowRuleReason } from './steps/row-rules.js';
import type { Step, StepContext } from './steps/step.js';
import type { BronzeReader } from './typing/bronze-reader.js';
import { IS_QUARANTINED } from './typing/feed-rows.js';
import { soleCurrency } from './typing/identity.js';
import { constantOf, LINE_COLUMNS } from './typing/line-columns.js';
import { salesRows } from './typing/sales-rows.js';

/** The working table of a batch. Steps read it as the view `lines`, and update it as the table `stored_lines`. */
export interface Lines {
  /** The columns that the table holds. */
  readonly stored: ReadonlySet<string>;
  /** Expressions for the columns that have one value in all the rows. */
  readonly constants: Readonly<Record<string, string>>;
  /** An expression for `order_key`. */
  readonly orderKey: string;
  /** The currency, where all the rows have the same one. */
  readonly currency: string | undefined;
  /** The columns that are null in every row. */
  readonly absent: readonly string[];
}

/** A batch may have refunds and no sales. */
const NO_ROWS = `SELECT ${Object.entries(LINE_COLUMNS)
  .map(([name, { type }]) => `CAST(NULL AS ${type}) AS ${name}`)
  .join(', ')} WHERE false`;

const isNull = (constant: string | undefined): boolean => constant?.startsWith('CAST(NULL ') ?? false;

/** The columns that have one value in all of the batch's rows, and that no step changes. They are not stored. */
function constantsOf(
  { groups }: Pick<BronzeReader, 'groups'>,
  steps: readonly Step[],
  context: StepContext,
): Record<string, string> {
  const updated = new Set(steps.flatMap(({ updates = [] }) => updates));
  const isFilled = needsFills(context.cleaning);
  if (isFilled) for (const name of ['customer_id', 'description', 'description_key']) updated.add(name);
  const constants = Object.entries(LINE_COLUMNS).flatMap(([name, column]) => {
    const [value, another] = [...new Set(groups.map(({ cells }) => constantOf(column, cells) ?? ''))];
    return value && another === undefined && !updated.has(name) ? [[name, value]] : [];
  });
  return Object.fromEntries([...constants, ...(isFilled ? [] : FILL_FLAGS.map((flag) => [flag, 'false']))]);
}

/**
 * An order's number, followed by its store, its currency and its day, each only where it is needed. The lake's own currency
 * is left out, so for most shops the key is the number itself. The case of a store's name does not count.
 */
function orderKey(constants: Readonly<Record<string, string>>, lakeCurrency: string): string {
  const { store = 'store', currency = 'currency', order_day: day = 'order_day' } = constants;
  const isLakeCurrency = currency === `CAST(${literal(lakeCurrency)} AS VARCHAR)`;
  const parts = [
    isNull(store) ? undefined : `upper(${store})`,
    isLakeCurrency ? undefined : `nullif(${currency}, ${literal(lakeCurrency)})`,
    day,
  ].filter((part) => part !== undefined && !isNull(part));
  return parts.length === 0 ? identifier('order_id') : `concat_ws('|', order_id, ${parts.join(', ')})`;
}

/** Creates `lines`, with each row of the batch typed, and excluded where a rule on single rows says so. */
export async function createLines(
  batch: Batch,
  bronze: BronzeReader,
  steps: readonly Step[],
  context: StepContext,
): Promise<Lines> {
  const { lake, sql, plan, settings } = batch;
  const constants = constantsOf(bronze, steps, context);
  const typed = `FROM (${context.files.length > 0 ? await bronze.union(salesRows) : NO_ROWS}) WHERE ${isReadBy(batch, context.files)}`;
  const filled = await withFills(lake, sql, typed, context.cleaning, fillsKey(plan.runId));
  const constantColumns = Object.entries(constants).map(([name, value]) => `${value} AS ${name}`);
  const key = orderKey(constants, settings.currency);
  const isDayNeeded =
    context.files.every(({ reading }) => reading.hasReusedNumbers) &&
    !steps.some(({ updates }) => updates?.includes('ordered_at'));
  const unstored = Object.keys(constants).filter((name) => name in LINE_COLUMNS);
  await sql.run(`
    -- A row of a file of sales.
    CREATE TABLE stored_lines AS
    SELECT
      * EXCLUDE (${['fault', ...unstored].join(', ')}),
      ${IS_QUARANTINED} AS is_quarantined,
      fault IS NULL AS is_readable,
      coalesce(fault, ${rowRuleReason(context)}) AS reason,
      hash(order_id, sku, quantity, unit_price${isDayNeeded ? ', order_day' : ''}) AS sale_hash
    FROM (${filled});
    CREATE VIEW lines AS
    SELECT ${['rowid AS row_id', '*', `${key} AS order_key`, ...constantColumns].join(', ')}
    FROM stored_lines`);

  return {
    stored: new Set(Object.keys(LINE_COLUMNS).filter((name) => !(name in constants))),
    constants,
    orderKey: key,
    currency: 'currency' in constants ? bronze.groups[0] && soleCurrency(bronze.groups[0].cells) : undefined,
    absent: Object.keys(constants).filter((name) => isNull(constants[name])),
  };
}
