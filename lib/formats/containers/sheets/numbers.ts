/** How a cell's number format affects its text. A numeric style is the width to pad to with leading zeros. */
export type NumberStyle = 'plain' | 'date' | 'percent' | number;

/** The id ranges of Excel's built-in date formats, East Asian and Thai ones included. 46 and 79 are durations. */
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
  // A format has at most 255 characters. Strip literal text, padding, colours and locales, which do not affect the value.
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

/** Excel keeps 15 digits, so a longer integer has lost some. It is written with an exponent, so that silver rejects it as an id. */
function decimalText(value: number): string {
  if (Math.abs(value) >= 1e15) return value.toExponential(14).toUpperCase();
  const shortest = String(value);
  const text = shortest.length <= 15 ? shortest : String(Number(value.toPrecision(15)));
  const small = text.includes('e') && /^(-?)(\d)\.?(\d*)e-(\d+)$/.exec(text);
  return small ? `${small[1]}0.${'0'.repeat(Number(small[4]) - 1)}${small[2]}${small[3]}` : text;
}

/** A serial below 1 is a time of day with no date. */
function dateText(serial: number, isFrom1904: boolean): string | undefined {
  // Excel treats 1900 as a leap year, so serials before 1 March 1900 are one day off.
  const shift = isFrom1904 ? SERIAL_OF_1904 : Number(serial < 60);
  const seconds = Math.round(serial * DAY_SECONDS) + shift * DAY_SECONDS;
  if (serial < 0 || seconds >= SERIAL_OF_10000 * DAY_SECONDS) return undefined;
  const iso = new Date((seconds - SERIAL_OF_1970 * DAY_SECONDS) * 1000).toISOString();
  return serial < 1 ? iso.slice(11, 19) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

/** Normalizes a date that Strict Open XML stores as ISO text. A date with a UTC offset is returned unchanged. */
export function isoDateText(stored: string): string {
  const time = Date.parse(/T[\d:.]+$/.test(stored) ? `${stored}Z` : stored);
  if (!/^\d{4}-\d\d-\d\d(T[\d:.]+Z?)?$/.test(stored) || Number.isNaN(time)) return stored;
  return new Date(Math.round(time / 1000) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}
