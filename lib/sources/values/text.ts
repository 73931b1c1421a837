/**
 * The files in this folder build DuckDB expressions that read a cell's text. Text is matched in full before it is cast,
 * since a cast alone takes `1.6` as 2 and `0x10` as 16. Each gives null for what it cannot read.
 *
 * DuckDB evaluates a function of one argument once for each distinct value of a Parquet column. It evaluates a cast, a CASE,
 * `coalesce` and `regexp_matches` for every row, unless `letting` wraps them in such a function.
 */

export const SPACE = String.raw`[\s\p{Z}\x{feff}\x{200b}]`;

/**
 * What exports write where there is no value. `NA` and `None` can be a country and a name, so text keeps them.
 * `NAN` and `Nan` can be a bread, so only the spellings of pandas and JavaScript count.
 */
const NOTHING = String.raw`null|n/a|#n/a|(?-i:nan|NaN)|--|\\n`;

const NO_VALUE = 'na|<na>|none|nil|[-–—]';

const MANGLED = String.raw`\d([.,]\d+[eE]\+?|[eE]\+)\d+`;

export type Rule = readonly [pattern: string, replacement: string];

/** Applies each rule once, in turn. */
export function rewritten(text: string, rules: readonly Rule[]): string {
  return rules.reduce((sql, [pattern, replacement]) => `regexp_replace(${sql}, '${pattern}', '${replacement}')`, text);
}

/**
 * Binds a name to a value within an expression, so that the value is computed once however often the body uses it. A body
 * that uses no column and cannot fail is also computed only once for each distinct value.
 */
export function letting(name: string, value: string, body: string): string {
  return `list_transform([${value}], lambda ${name}: ${body})[1]`;
}

/** Empty where the cell is blank, null where it was null. */
export function trimmed(cell: string): string {
  return `regexp_replace(${cell}, '^${SPACE}+|${SPACE}+$', '', 'g')`;
}

/** Null for empty text. `nullif` would compute its argument twice for each row; this computes it once for each distinct value. */
export function blankAsNull(text: string): string {
  return `CAST(list_filter([${text}], lambda given: given <> '')[1] AS VARCHAR)`;
}

export function asText(cell: string): string {
  return blankAsNull(rewritten(trimmed(cell), [[`(?i)^(${NOTHING})$`, '']]));
}

/** Like `asText`, for an id or a number, where `NA`, `None` and `-` also mean that there is no value. */
export function asValue(cell: string, rules: readonly Rule[] = []): string {
  return blankAsNull(rewritten(trimmed(cell), [[`(?i)^(${NOTHING}|${NO_VALUE})$`, ''], ...rules]));
}

/** An id in the forms that `asId` undoes. One of the three groups holds the id itself. */
export const WRAPPED_ID: string = String.raw`^(\d+)[.,](?:00?|0{4,})$|^(\d{4,})[.,]000$|^="(.*)"$`;

/** No rule changes an id of this form, and one pattern is five times as fast as the rules. */
const PLAIN_ID = String.raw`^[\w-]*\d[\w-]*$`;

/**
 * An id that passed through a float, as `17850.0`, is `17850` again, but `12,000` is no `12`. `="007"` is how exports
 * keep a zero from Excel.
 */
export function asId(cell: string): string {
  const unwrapped = asValue('id_text', [[WRAPPED_ID, String.raw`\1\2\3`]]);
  return letting(
    'id_text',
    cell,
    `CASE WHEN regexp_matches(id_text, '${PLAIN_ID}') THEN id_text ELSE ${unwrapped} END`,
  );
}

/** `5.36E+11`: a spreadsheet has rounded the id, and many different ids now look alike. */
export function isMangledId(cell: string): string {
  return String.raw`(regexp_extract(${cell}, '^\s*${MANGLED}\s*$') <> '')`;
}

const MANGLED_TEXT = new RegExp(`^${MANGLED}$`);

/** `isMangledId` for a cell of a sample. */
export const isMangledText = (cell: string): boolean => MANGLED_TEXT.test(cell.trim());

/** True wherever `asId` gives null or `isMangledId` is true, and of a few other cells, at a fifth of their cost. */
export function mayBeNoId(cell: string): string {
  return String.raw`coalesce(regexp_replace(${cell}, '(?i)^\W*(${NOTHING}|${NO_VALUE})?\W*$|^\s*${MANGLED}\s*$', '') = '', true)`;
}

/** Lower case, without punctuation, and with single spaces. */
export function asKey(cell: string): string {
  const words = String.raw`regexp_replace(lower(${asText(cell)}), '[^\pL\pM\pN\s\p{Z}]', '', 'g')`;
  return blankAsNull(trimmed(`regexp_replace(${words}, '${SPACE}+', ' ', 'g')`));
}

/** Full-width digits and the several dashes, as their plain forms. */
export function plainCharacters(cell: string): string {
  return `translate(${trimmed(cell)}, '０１２３４５６７８９．，：／－−–’', '0123456789.,:/---''')`;
}
