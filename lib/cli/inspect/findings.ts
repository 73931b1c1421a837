import type { Settings } from '../../config/schema.js';
import { type LedgerFile, type Outcomes, totalOutcomes } from '../../ledger/ledger.js';
import type { Cell } from '../../query/reader.js';
import { headerKey, settingKey, unmapped } from '../../sources/columns.js';
import { CONVENTION_NAMES, CONVENTIONS, describeDoubt } from '../../sources/conventions.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { whyUnfit } from '../../stages/bronze/fitness.js';

export interface Detected {
  readonly what: string;
  readonly value: string;
  readonly why: string;
}

/** What `inspect --json` prints of each file. One that is refused by its head has no `reading`. */
export interface Findings {
  readonly name: string;
  readonly status: 'readable' | 'waiting' | 'refused';
  readonly message?: string | undefined;
  readonly reading?: {
    readonly detected: readonly Detected[];
    /** The header of each field. */
    readonly columns: Readonly<Record<string, string>>;
    readonly unmapped: readonly string[];
    /** Those of them that are personal, and never enter the lake. */
    readonly withheld: readonly string[];
    readonly rows: number;
    readonly outcomes: Outcomes;
    readonly first_rows: readonly Readonly<Record<string, Cell>>[];
    readonly warnings: readonly string[];
    /** Settings that pin this reading down, to edit. */
    readonly config: object;
  };
}

const DELIMITERS: Readonly<Record<string, string>> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'pipe' };

export function findingsOf(file: LedgerFile, settings: Settings, firstRows: readonly Record<string, Cell>[]): Findings {
  const { names, fields } = file.columns;
  const { feed } = layoutNamed(file.columns.layout);
  const mapped = Object.entries(fields).sort((a, b) => a[1] - b[1]);
  const headers = mapped.map(([field, position]): [string, string] => [field, names[position] ?? '']);
  const refusal = whyUnfit(file, settings)?.reason;
  const isWaiting = file.status === 'waiting';
  const conventions = CONVENTION_NAMES.filter((name) => file.decisions[name]?.from !== 'no need').map((name) => [
    name,
    file.decisions[name]?.value ?? Object.keys(CONVENTIONS[name].meanings)[0],
  ]);
  return {
    name: file.upload.name,
    status: refusal ? 'refused' : isWaiting ? 'waiting' : 'readable',
    message: refusal ?? (isWaiting ? describeDoubt(file) : undefined),
    reading: {
      detected: [...formOf(file), ...conventionsOf(file)],
      columns: Object.fromEntries(headers),
      unmapped: unmapped(file.columns).map((position) => names[position] ?? ''),
      withheld: file.withheld.map((position) => names[position] ?? ''),
      rows: file.rows,
      outcomes: totalOutcomes([file]),
      first_rows: firstRows,
      warnings: file.warnings.map(({ message }) => message),
      config: {
        ...(file.encoding !== 'utf-8' && { encoding: file.encoding }),
        ...Object.fromEntries(conventions),
        columns: Object.fromEntries(headers.map(([field, header]) => [settingKey(feed, field), header])),
      },
    },
  };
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
            why: 'it splits the header into known columns',
          },
          { what: 'header', value: `line ${headerLine}`, why: 'the first line with every needed column' },
        ]
      : []),
    {
      what: 'layout',
      value: `${name} (${feed.name})`,
      why: marks ? `it has ${marks.flatMap((group) => asWritten(group) ?? []).join(', ')}` : 'by common header names',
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
