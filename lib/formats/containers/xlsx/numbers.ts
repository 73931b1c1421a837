/** What a number format says of a cell's meaning. A number is the count of digits to pad to with zeros. */
export type NumberStyle = 'plain' | 'date' | 'percent' | number;

/** Built-in formats by id, with those of East Asian and Thai editions. 46 and 79 are durations. */
const DATE_IDS = [
  [14, 22],
  [27, 36],
  [45, 45],
  [47, 47],
  [50, 58],
  [71, 78],
  [80, 81],
] as const;
const PERCENT_IDS = [9, 10, 67, 68];

const DAY_SECONDS = 86_400;
const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_1904 = 1462;
const SERIAL_OF_10000 = 2_958_466;

export function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (PERCENT_IDS.includes(id)) return 'percent';
    return DATE_IDS.some(([first, last]) => id >= first && id <= last) ? 'date' : 'plain';
  }
  // Excel allows 255 characters. Literal text, padding, colours and locales say nothing of the value.
  const unquoted = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|General/gi, '');
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'plain';
  const [bare = ''] = unquoted.replace(/\[[^\]]*\]/g, '').split(';');
  // Some writers leave a currency such as `USD` unquoted beside the digits.
  if (/[ymdhs]/i.test(bare) && !/[0#?]/.test(bare.replace(/s[.,]0+/i, ''))) return 'date';
  if (bare.includes('%')) return 'percent';
  return /^00+$/.test(bare) ? bare.length : 'plain';
}

export function numberText(stored: string, style: NumberStyle, isFrom1904: boolean): string {
  if (style === 'plain' && /^-?[1-9]\d{0,14}$/.test(stored)) return stored;
  const value = Number(stored);
  if (!/^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(stored) || !Number.isFinite(value)) return stored;
  if (style === 'date') return dateText(value, isFrom1904) ?? decimalText(value);
  if (style === 'percent') return `${decimalText(value * 100)}%`;
  const text = decimalText(value);
  return typeof style === 'number' && /^\d+$/.test(text) ? text.padStart(style, '0') : text;
}

/** Excel keeps 15 digits. A longer whole number has lost some, and its exponent keeps it from passing as an id. */
function decimalText(value: number): string {
  if (Math.abs(value) >= 1e15) return value.toExponential(14).toUpperCase();
  const shortest = String(value);
  const text = shortest.length <= 15 ? shortest : String(Number(value.toPrecision(15)));
  const small = text.includes('e') && /^(-?)(\d)\.?(\d*)e-(\d+)$/.exec(text);
  return small ? `${small[1]}0.${'0'.repeat(Number(small[4]) - 1)}${small[2]}${small[3]}` : text;
}

/** A serial below 1 is a time of day with no date. */
function dateText(serial: number, isFrom1904: boolean): string | undefined {
  // The 1900 system counts a 29 February 1900 that never was.
  const shift = isFrom1904 ? SERIAL_OF_1904 : Number(serial < 60);
  const seconds = Math.round(serial * DAY_SECONDS) + shift * DAY_SECONDS;
  if (serial < 0 || seconds >= SERIAL_OF_10000 * DAY_SECONDS) return undefined;
  const iso = new Date((seconds - SERIAL_OF_1970 * DAY_SECONDS) * 1000).toISOString();
  return serial < 1 ? iso.slice(11, 19) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

/** A date that Strict Open XML stores as text. One with an offset is left as it is. */
export function isoDateText(stored: string): string {
  const time = Date.parse(/T[\d:.]+$/.test(stored) ? `${stored}Z` : stored);
  if (!/^\d{4}-\d\d-\d\d(T[\d:.]+Z?)?$/.test(stored) || Number.isNaN(time)) return stored;
  return new Date(Math.round(time / 1000) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}
