import type { Notice } from '../../common/notice.js';
import type { Span } from '../../ledger/ledger.js';
import type { Columns } from '../../sources/columns.js';
import type { Clue, Clues } from '../../sources/conventions.js';
import { currencyOf } from '../../sources/currencies.js';

interface Findings {
  readonly columns: Columns;
  readonly rows: number;
  readonly clues: Clues;
  readonly spans: readonly Span[];
  readonly truncatedAtLine: number | undefined;
}

/** More years than this under two digits are more likely the days of a date that starts with its year. */
const MAX_SHORT_YEARS = 15;

/** Why a file that has been read to its end is refused whole. Undefined where it is fit to load. */
export function whyUnfit(findings: Findings, maxUnreadable: number): string | undefined {
  const { rows, clues, spans, truncatedAtLine } = findings;
  if (truncatedAtLine !== undefined) {
    return (
      `it is truncated: line ${truncatedAtLine} stops in the middle of a row. Download or export it again; or, if it is ` +
      'whole, end it with a line break.'
    );
  }
  if (clues.header) {
    return `line ${clues.header.line} is a second header, with its columns in another order. Split the file there.`;
  }
  const data = rows - (clues.clutter?.rows ?? 0);
  if (data === 0) return 'it is empty: it has a header and no rows. Export the orders again.';

  const years = new Set(spans.flatMap(({ months }) => yearsOf(months.dmy)));
  const short = clues['date:short'];
  if (short && (years.size > MAX_SHORT_YEARS || (years.size > 1 && startAlike(short, clues)))) {
    return `its dates, such as ${JSON.stringify(short.text)}, seem to start with a two-digit year. Export it with four-digit years.`;
  }

  const confusion = mixedSigns(findings) ?? paymentsAsTypes(findings);
  if (confusion) return confusion;

  const faults = Object.entries(clues)
    .filter((entry): entry is [string, Clue] => entry[0].startsWith('unreadable:'))
    .sort((a, b) => b[1].rows - a[1].rows);
  const unreadable = faults.reduce((sum, [, clue]) => sum + clue.rows, 0);
  const [commonest] = faults;
  if (!commonest || unreadable <= maxUnreadable * data) return undefined;
  const [kind, { line, text }] = commonest;
  const field = kind.slice('unreadable:'.length);
  const cause =
    field === 'row'
      ? `line ${line} does not fit the header's columns`
      : `the ${field} on line ${line} is ${JSON.stringify(text)}`;
  return (
    `${unreadable} of its ${data} rows cannot be read: for one, ${cause}. See how it is read with "basketlake inspect", ` +
    'and mend the export or the "columns" setting. To load the rest anyway, raise "maxUnreadable" in the config.'
  );
}

/** The years that have rows. A month is also listed, with none, where a time zone could move a row into it. */
function yearsOf(months: Readonly<Record<string, number>>): string[] {
  return Object.entries(months).flatMap(([label, rows]) => (rows > 0 ? (/^\d{4}/.exec(label)?.[0] ?? []) : []));
}

/** `24-03-15` and `24-03-16` are two days of one year, not one day of two years. */
function startAlike(short: Clue, clues: Clues): boolean {
  return Number(short.text.slice(0, 2)) > 12 && clues[`short:${short.text.slice(0, 2)}`]?.rows === short.rows;
}

/** Signs that name no one currency would all be given the same one, and their amounts added. */
function mixedSigns({ clues, columns }: Findings): string | undefined {
  const signs = Object.keys(clues).flatMap((kind) => /^sign:(.+?)\.?$/.exec(kind)?.[1] ?? []);
  const [first, second] = new Set(signs.filter((sign) => !currencyOf(sign)));
  if (!second || 'currency' in columns.fields) return undefined;
  return `its prices are in both ${first} and ${second}, and neither sign says which currency it is. Add a Currency column.`;
}

function paymentsAsTypes({ clues }: Findings): string | undefined {
  const [credit, payment] = [clues['type:credit'], clues['type:payment']];
  if (!credit || !payment) return undefined;
  return (
    `"Credit" on line ${credit.line} could be a return or, like ${JSON.stringify(payment.text)} on line ${payment.line}, ` +
    'a way to pay. If it is a way to pay, set {"columns":{"line_type":null}} in the config; otherwise write "Refund".'
  );
}

/**
 * A spreadsheet that opens dates in the wrong order swaps the days up to the 12th and leaves the later ones as text.
 * Which cells it touched cannot be proved, so this is a warning.
 */
export function swappedDates(clues: Clues): Notice[] {
  const [early, text] = [clues['day:early'], clues['date:dmy'] ?? clues['date:mdy']];
  if (!early || !text || clues['day:late'] || clues['date:either']) return [];
  return [
    {
      code: 'swapped_dates',
      message:
        `its dates change form after the 12th, from ${JSON.stringify(early.text)} to ${JSON.stringify(text.text)}, so a ` +
        'spreadsheet may have swapped day and month in the earlier ones. If so, retract it and load the original export.',
    },
  ];
}
