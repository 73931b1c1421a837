import { counted, grouped, money } from '../../common/text.js';
import { fromTenThousandths, toTenThousandths } from '../../ledger/decimals.js';
import type { CheckRecord } from './checks.js';

/** The part of a row of `ops_checks` that describes its result. */
export type CheckResult = Omit<CheckRecord, 'file_id' | 'source_file'>;

/** For each check, what it compares, what to call a total that has no header, and where the lake's figure is from. */
const WORDS = {
  line_total: { unit: 'line', total: 'line total', lakeSide: 'quantity times price, less discount, gives' },
  order_subtotal: { unit: 'order', total: 'subtotal', lakeSide: 'the lines add up to' },
  order_total: { unit: 'order', total: 'total', lakeSide: 'the lines with tax and shipping add up to' },
  totals_row: { unit: undefined, total: 'totals row', lakeSide: 'the lines add up to' },
} as const;

export function agrees({ compared, agreed }: Pick<CheckResult, 'compared' | 'agreed'>): boolean {
  return agreed === compared;
}

/**
 * A check as one line, with no full stop: "Agrees with the file's Subtotal on 3,885 of 3,885 orders", or the
 * difference and the first lines at fault. The line holds the file's own header, so escape it for HTML or a terminal.
 *
 * @param owner Whose total it is, for a result that was added up over several files.
 */
export function describeCheck(check: CheckResult, owner = "the file's"): string {
  const { check_name, compared, agreed, currency, file_amount, lake_amount, first_lines } = check;
  const { unit, total, lakeSide } = WORDS[check_name];
  const subject = `${owner} ${check.total_header ?? total}`;
  const share = (count: number): string => (unit ? ` on ${grouped(count)} of ${counted(compared, unit)}` : '');
  if (agrees(check)) return `Agrees with ${subject}${share(agreed)}`;

  const difference = fromTenThousandths(toTenThousandths(file_amount) - toTenThousandths(lake_amount)).replace('-', '');
  const sentences = [
    `Differs from ${subject}${share(compared - agreed)}: in all, the file says ${money(file_amount, currency)} and ` +
      `${lakeSide} ${money(lake_amount, currency)}, a difference of ${money(difference, currency)}`,
  ];
  if (check_name === 'line_total') sentences.push("Revenue follows the file's figure");
  if (first_lines) sentences.push(`See line${first_lines.includes(',') ? 's' : ''} ${first_lines}`);
  return sentences.join('. ');
}
