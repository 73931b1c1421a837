import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import type { LedgerFile } from '../../ledger/ledger.js';
import { CONVENTION_NAMES, type Convention, whyUnusable } from '../../sources/conventions.js';
import { currencyOf } from '../../sources/currencies.js';
import { cite, type Observation, type Observations } from '../../sources/observations.js';

/** What is known of a file once it has been read to its end. */
type ReadFile = Pick<LedgerFile, 'columns' | 'rows' | 'clues' | 'spans' | 'delimiter'> & {
  readonly truncatedAtLine?: number | undefined;
};

export type FitnessSettings = Pick<Settings, 'maxUnreadable' | Convention>;

export interface Unfitness {
  readonly code: string;
  readonly reason: string;
}

/** With more two-digit years than this, the numbers are more likely the days of dates that start with their year. */
const MAX_SHORT_YEARS = 15;

/**
 * Why a file is refused whole. Undefined where it is fit to load.
 *
 * @param settings Those that apply to this file.
 */
export function whyUnfit(file: ReadFile, settings: FitnessSettings): Unfitness | undefined {
  return (
    brokenTable(file) ??
    shortYearsFirst(file) ??
    mixedSigns(file) ??
    paymentsAsTypes(file) ??
    mostlyUnreadable(file, settings.maxUnreadable) ??
    unusableSetting(file, settings)
  );
}

const dataRows = ({ rows, clues }: ReadFile): number => rows - (clues.clutter?.rows ?? 0);

function brokenTable(file: ReadFile): Unfitness | undefined {
  const { truncatedAtLine, clues } = file;
  if (truncatedAtLine !== undefined) {
    return {
      code: 'truncated_file',
      reason:
        `it is truncated: line ${truncatedAtLine} stops in the middle of a row. Download or export it again; or, if it is ` +
        'whole, end it with a line break.',
    };
  }
  if (clues.header) {
    return {
      code: 'second_header',
      reason: `line ${clues.header.line} is a second header, with its columns in another order. Split the file there.`,
    };
  }
  if (dataRows(file) > 0) return undefined;
  return { code: 'no_rows', reason: 'it is empty: it has a header and no rows. Export the orders again.' };
}

function shortYearsFirst({ clues, spans }: ReadFile): Unfitness | undefined {
  const short = clues['date:short'];
  if (!short) return undefined;
  // A span also lists a month with no rows, where a time zone could move a row into it.
  const labels = spans.flatMap(({ months }) => Object.keys(months.dmy).filter((label) => months.dmy[label]));
  const years = new Set(labels.flatMap((label) => /^\d{4}/.exec(label)?.[0] ?? []));
  // `24-03-15` and `24-03-16` are two days of one year, not one day of two years.
  const start = short.text.slice(0, 2);
  const allStartAlike = Number(start) > 12 && clues[`short:${start}`]?.rows === short.rows;
  if (years.size <= (allStartAlike ? 1 : MAX_SHORT_YEARS)) return undefined;
  return {
    code: 'two_digit_year_first',
    reason: `its dates, such as ${JSON.stringify(short.text)}, seem to start with a two-digit year. Export it with four-digit years.`,
  };
}

/** Signs that several currencies share would all be given the same currency, and their amounts would be added. */
function mixedSigns({ clues, columns }: ReadFile): Unfitness | undefined {
  const signs = Object.keys(clues).flatMap((kind) => /^sign:(.+?)\.?$/.exec(kind)?.[1] ?? []);
  const [first, second] = new Set(signs.filter((sign) => !currencyOf(sign)));
  if (!second || 'currency' in columns.fields) return undefined;
  return {
    code: 'mixed_currency_signs',
    reason: `its prices are in both ${first} and ${second}, and neither sign says which currency it is. Add a Currency column.`,
  };
}

function paymentsAsTypes({ clues }: ReadFile): Unfitness | undefined {
  const { 'type:credit': credit, 'type:payment': payment } = clues;
  if (!credit || !payment) return undefined;
  return {
    code: 'ambiguous_line_type',
    reason:
      `"Credit" on line ${credit.line} could be a return or, like ${cite(payment)}, a way to pay. ` +
      'If it is a way to pay, set {"columns":{"line_type":null}} in the config; otherwise write "Refund".',
  };
}

function mostlyUnreadable(file: ReadFile, maxUnreadable: number): Unfitness | undefined {
  const rows = dataRows(file);
  const missing = commonestFirst(file.clues, 'unreadable:');
  // Text where an optional number belongs also costs its row. A line total makes up for an unreadable price.
  const bad = commonestFirst(file.clues, 'bad:').filter(({ field }) => field !== 'unit_price');
  const missingRows = missing.reduce((sum, fault) => sum + fault.rows, 0);
  const isMissing = missingRows > maxUnreadable * rows;
  const [fault] = isMissing ? missing : bad;
  const unreadable = isMissing ? missingRows : Math.min(fault?.rows ?? 0, rows);
  if (!fault || unreadable <= maxUnreadable * rows) return undefined;
  const header = file.columns.names[file.columns.fields[fault.field] ?? -1];
  const cause =
    header === undefined
      ? `line ${fault.line} does not fit the header's columns`
      : `the ${fault.field} on line ${fault.line} is ${JSON.stringify(fault.text)}, under ${JSON.stringify(header)}`;
  return {
    code: 'unreadable_rows',
    reason:
      `${unreadable} of its ${rows} rows cannot be read: for one, ${cause}. See how it is read with "basketlake inspect", ` +
      'and fix the export or the "columns" setting. To load the rest anyway, raise "maxUnreadable" in the config.',
  };
}

function commonestFirst(clues: Observations, prefix: string): (Observation & { field: string })[] {
  return Object.entries(clues)
    .flatMap(([kind, found]) =>
      found && kind.startsWith(prefix) ? { ...found, field: kind.slice(prefix.length) } : [],
    )
    .sort((a, b) => b.rows - a.rows);
}

function unusableSetting(file: ReadFile, settings: FitnessSettings): Unfitness | undefined {
  const [why] = CONVENTION_NAMES.flatMap(
    (name) => whyUnusable(name, settings[name], file, settings.maxUnreadable) ?? [],
  );
  if (!why) return undefined;
  return { code: 'unusable_setting', reason: `${why}. Change the setting, or give this file its own under "sources".` };
}

/**
 * A spreadsheet that opens dates in the wrong order swaps the days up to the 12th and leaves the later ones as text.
 * Which cells it changed cannot be proved, so this is a warning.
 */
export function swappedDates(clues: Observations): Notice[] {
  const early = clues['day:early'];
  const late = clues['date:dmy'] ?? clues['date:mdy'];
  if (!early || !late || clues['day:late'] || clues['date:either']) return [];
  return [
    {
      code: 'swapped_dates',
      message:
        `its dates change form after the 12th, from ${JSON.stringify(early.text)} to ${JSON.stringify(late.text)}, so a ` +
        'spreadsheet may have swapped day and month in the earlier ones. If so, retract it and load the original export.',
    },
  ];
}
