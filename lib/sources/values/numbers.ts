import { CURRENCY_SIGN } from '../currencies.js';
import { blankAsNull, letting, plainCharacters, rewritten, SPACE, trimmed } from './text.js';

export type DecimalMark = '.' | ',';

export interface NumberForm {
  readonly mark: DecimalMark;
  /** Whether every number is bare digits, so that the slower rules need not even be planned. */
  readonly isUsual?: boolean;
}

const WORDS = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen twenty`.split(/\s+/);

/** The number without its currency, percent sign or brackets. A negative number gets a leading minus. */
function bare(cell: string): string {
  return rewritten(plainCharacters(cell), [
    // eBay writes `US $5.00`.
    [String.raw`^([(+-]*[A-Z]{1,2})${SPACE}+\$`, String.raw`\1$`],
    // `12,-` is twelve and no cents, not a trailing minus.
    [String.raw`(\d[.,])[-—]{1,2}`, String.raw`\100`],
    [String.raw`^\((.*)\)(\D*)$`, String.raw`-\1\2`],
    [String.raw`^(.*\d\D*)-$`, String.raw`-\1`],
    [`^([+-]?)${SPACE}*(?:${CURRENCY_SIGN})${SPACE}*`, String.raw`\1`],
    [`${SPACE}*(?:${CURRENCY_SIGN}|%)$`, ''],
    [String.raw`^\((.*)\)$`, String.raw`-\1`],
    [`^([+-])${SPACE}+`, String.raw`\1`],
  ]);
}

/** The cell as a numeral that a cast reads exactly. Thousands must be grouped in threes, or in India's way. */
export function numeral(cell: string, { mark, isUsual }: NumberForm): string {
  const point = `[${mark}]`;
  const separator = String.raw`[${mark === '.' ? ',' : '.'}''\p{Zs}]`;
  const usual = String.raw`regexp_extract(${trimmed(cell)}, '^[+-]?(\d+${point}?\d*|${point}\d+)$')`;
  const grouped = String.raw`[1-9]\d{0,2}(${separator}\d{3})+|[1-9]\d?(${separator}\d\d)+${separator}\d{3}`;
  const any = String.raw`^[+-]?((${grouped}|\d+)(${point}\d*)?|${point}\d+|\d(${point}\d+)?[eE][+-]\d\d?)$`;
  const unusual = `regexp_replace(regexp_extract(${bare(cell)}, '${any}'), '${separator}', '', 'g')`;
  const pointed = (text: string): string => blankAsNull(mark === '.' ? text : `replace(${text}, ',', '.')`);
  return isUsual ? pointed(usual) : `coalesce(${pointed(usual)}, ${pointed(unusual)})`;
}

/** Casts the numeral that is found in a cell, once for each distinct cell. */
function readAs(type: string, cell: string, numeralIn: (text: string) => string): string {
  return letting('number_text', cell, `TRY_CAST(${numeralIn('number_text')} AS ${type})`);
}

export function asQuantity(cell: string, form: NumberForm): string {
  const usual = readAs('BIGINT', cell, (text) => String.raw`regexp_extract(${trimmed(text)}, '^[+-]?\d{1,12}$')`);
  if (form.isUsual) return usual;
  const word = `list_position(['${WORDS.join("', '")}'], lower(${trimmed(cell)})) - 1`;
  const exact = `TRY_CAST(${numeral(cell, form)} AS DECIMAL(18, 6))`;
  const whole = letting('n', exact, 'CASE WHEN n = trunc(n) THEN CAST(n AS BIGINT) END');
  return `coalesce(${usual}, ${word}, CASE WHEN NOT contains(${cell}, '%') THEN ${whole} END)`;
}

/** Rounds half away from zero. A percentage is no amount. */
export function asMoney(cell: string, form: NumberForm): string {
  return readAs('DECIMAL(18, 4)', cell, (text) => numeral(rewritten(text, [['.*%.*', '%']]), form));
}

/** The amount to 12 decimals where it has more than 4, and otherwise null. Wide decimals are 30 times slower to parse. */
export function asFinerAmount(cell: string, form: NumberForm): string {
  return readAs('DECIMAL(26, 12)', cell, (text) => {
    if (form.isUsual) return blankAsNull(String.raw`regexp_extract(${numeral(text, form)}, '.*\.\d{4}0*[1-9]\d*')`);
    return String.raw`CASE WHEN regexp_matches(${text}, '[${form.mark}]\d{4}0*[1-9]|[eE]-') THEN ${numeral(text, form)} END`;
  });
}

/** A share, as a fraction. A cell with a percent sign is a percentage, whatever the file's other numbers are. */
export function asRate(cell: string, form: NumberForm, bareAs: 'percent' | 'fraction'): string {
  const scale = bareAs === 'percent' ? '0.01' : `CASE WHEN contains(${cell}, '%') THEN 0.01 ELSE 1.00 END`;
  return `TRY(abs(TRY_CAST(${numeral(cell, form)} AS DECIMAL(13, 8))) * ${scale})`;
}
