import { type Config, type Settings, settingsSchema } from '../../config/schema.js';
import { settingsFor } from '../../config/sources.js';
import { type LedgerFile, type Outcomes, totalOutcomes } from '../../ledger/ledger.js';
import { identityOf } from '../../ledger/settle-conventions.js';
import type { Cell } from '../../query/reader.js';
import { headerKey, isRowNumber, settingKey, traitsOf, unmapped } from '../../sources/columns.js';
import { CONVENTION_NAMES, CONVENTIONS } from '../../sources/conventions.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { offeredConfig } from '../../sources/refusal.js';
import { whyUnfit } from '../../stages/bronze/fitness.js';
import { checksOfFile } from '../../tables/ops/checks.js';
import { describeCheck } from '../../tables/ops/describe-check.js';
import {
  conventionError,
  type Message,
  readingWarnings,
  silverMessages,
  waitingRowsWarnings,
} from '../../tables/ops/file-messages.js';

export interface Detected {
  readonly what: string;
  readonly value: string;
  readonly why: string;
}

export type SourceEntry = NonNullable<Config['sources']>[number];

/** What `inspect --json` prints of each file. A file that is refused before its rows are read has no `reading`. */
export interface Findings {
  readonly name: string;
  readonly status: 'readable' | 'waiting' | 'refused';
  /** Why the file is refused or waits. */
  readonly message?: string | undefined;
  readonly code?: string | undefined;
  /** That reason, and every note and warning. */
  readonly messages: readonly Message[];
  /** What `--save` writes under `sources`: this reading, or the mapping that a refusal offers. */
  readonly source?: SourceEntry | undefined;
  readonly reading?: {
    readonly detected: readonly Detected[];
    /** The header of each field. */
    readonly columns: Readonly<Record<string, string>>;
    /** By field, why it has that column. */
    readonly reasons: Readonly<Record<string, string>>;
    readonly unmapped: readonly string[];
    /** The unmapped columns that are personal, and never enter the lake. */
    readonly withheld: readonly string[];
    readonly rows: number;
    readonly outcomes: Outcomes;
    readonly first_rows: readonly Readonly<Record<string, Cell>>[];
    /** A sentence for each total that the file carries, on whether its rows add up to it. */
    readonly checks: readonly string[];
    readonly warnings: readonly string[];
    /** Settings that give this reading, for the user to edit. */
    readonly config: object;
  };
}

const DELIMITERS: Readonly<Record<string, string>> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'pipe' };

export function refusalFindings(
  name: string,
  { code, reason }: { readonly code: string; readonly reason: string },
): Findings {
  const offered = settingsSchema.safeParse(offeredConfig(reason));
  const messages: Message[] = [{ level: 'error', code, file: name, message: reason }];
  return { name, status: 'refused', message: reason, code, messages, source: offered.data?.sources[0] };
}

export function findingsOf(file: LedgerFile, settings: Settings, firstRows: readonly Record<string, Cell>[]): Findings {
  const { name } = file.upload;
  const { names, fields, layout } = file.columns;
  const { feed } = layoutNamed(layout);
  const headers = Object.entries(fields)
    .sort((a, b) => a[1] - b[1])
    .map(([field, position]): [string, string] => [field, names[position] ?? '']);
  const columns = Object.fromEntries(headers.map(([field, header]) => [settingKey(feed, field), header]));
  const conventions = CONVENTION_NAMES.filter((convention) => file.decisions[convention]?.from !== 'no need');
  const decided = Object.fromEntries(conventions.map((convention) => [convention, file.decisions[convention]?.value]));
  const examples = conventions.map((convention) => [
    convention,
    decided[convention] ?? Object.keys(CONVENTIONS[convention].meanings)[0],
  ]);

  const unfit = whyUnfit(file, settingsFor(settings, identityOf(file)));
  const waiting = file.status === 'waiting' ? conventionError(file) : undefined;
  const error: Message | undefined = unfit ? { level: 'error', code: unfit.code, message: unfit.reason } : waiting;
  const others = [...readingWarnings(file), ...silverMessages(file), ...waitingRowsWarnings(file)];
  return {
    name,
    status: unfit ? 'refused' : waiting ? 'waiting' : 'readable',
    message: error?.message,
    code: error?.code,
    messages: [...(error ? [error] : []), ...others].map((message) => ({ ...message, file: name })),
    source: unfit ? undefined : { header: names.filter((header) => !isRowNumber(header)), columns, ...decided },
    reading: {
      detected: [...formOf(file), ...shapeOf(file), ...conventionsOf(file)],
      columns: Object.fromEntries(headers),
      reasons: Object.fromEntries(
        headers.map(([field]) => [field, file.reasons?.[field] ?? `by the ${layout} layout`]),
      ),
      unmapped: unmapped(file.columns).map((position) => names[position] ?? ''),
      withheld: file.withheld.map((position) => names[position] ?? ''),
      rows: file.rows,
      outcomes: totalOutcomes([file]),
      first_rows: firstRows,
      checks: checksOfFile(file).map((check) => `${describeCheck(check)}.`),
      warnings: others.filter(({ code }) => code !== 'totals_disagree').map(({ message }) => message),
      config: {
        ...(file.encoding !== 'utf-8' && { encoding: file.encoding }),
        ...Object.fromEntries(examples),
        columns,
      },
    },
  };
}

/** What follows from the fields that a file of sales lacks, and from its traits. */
function shapeOf({ columns }: LedgerFile): Detected[] {
  if (layoutNamed(columns.layout).feed.name !== 'sales') return [];
  const traits = traitsOf(columns);
  const lacks = (field: string): boolean => !(field in columns.fields);
  const facts = [
    traits.hasRowPerOrder && { what: 'rows', value: 'one for each order', why: 'it has no items' },
    lacks('ordered_at') && {
      what: 'rows',
      value: 'items of orders',
      why: 'it has no dates, so they come from a file of orders',
    },
    lacks('quantity') && { what: 'units', value: 'one for each row', why: 'it has no quantities' },
    traits.isTaxInside && { what: 'tax', value: 'inside the prices', why: 'the revenue leaves it out' },
    traits.orderFields?.length && {
      what: 'order fields',
      value: 'on the first row',
      why: "they are copied to the order's other rows",
    },
    traits.currency && { what: 'currency', value: traits.currency, why: 'by a header or by the layout' },
  ];
  return facts.flatMap((fact) => fact || []);
}

function formOf({ containers, encoding, delimiter, headerLine, columns }: LedgerFile): Detected[] {
  const { name, marks, feed } = layoutNamed(columns.layout);
  const isText = !containers.some((container) => /xlsx|json|parquet/.test(container));
  const unicode = containers.find((container) => container.startsWith('utf-'));
  const asWritten = (group: readonly string[]): string | undefined =>
    columns.names.find((header) => group.map(headerKey).includes(headerKey(header)));
  const whyEncoding =
    encoding === 'utf-8' ? 'its bytes are valid so' : 'it is not UTF-8, so the "encoding" setting names its code page';
  return [
    { what: 'format', value: containers.join(' > ') || 'text', why: 'by its first bytes' },
    ...(isText
      ? [
          { what: 'encoding', value: unicode ?? encoding, why: whyEncoding },
          {
            what: 'delimiter',
            value: DELIMITERS[delimiter] ?? delimiter,
            why: 'it splits the header into columns',
          },
          { what: 'header', value: `line ${headerLine}`, why: 'the line that best names the columns of a sale' },
        ]
      : []),
    {
      what: 'layout',
      value: `${name} (${feed.name})`,
      why: marks
        ? `it has ${marks.flatMap((group) => asWritten(group) ?? []).join(', ')}`
        : 'by the words of its headers, and by its values',
    },
  ];
}

function conventionsOf(file: LedgerFile): Detected[] {
  return CONVENTION_NAMES.flatMap((name) => {
    const { assess, subject, meanings } = CONVENTIONS[name];
    const decision = file.decisions[name];
    if (decision?.from === 'no need') return [];
    if (!decision) return { what: subject, value: 'not settled', why: assess(file).why ?? '' };
    const value = (meanings as Record<string, string>)[decision.value] ?? decision.value;
    return {
      what: subject,
      value,
      why: decision.from === 'file' ? `going by ${assess(file).why}` : `from the ${decision.from}`,
    };
  });
}
