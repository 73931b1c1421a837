import { asText, blankAsNull, SPACE, trimmed } from './text.js';

/** In upper case, with single spaces. */
export function asLabel(cell: string): string {
  return `upper(regexp_replace(${asText(cell)}, '${SPACE}+', ' ', 'g'))`;
}

/** In upper case, without stray symbols: `volt@` is `VOLT`. */
export function asCode(cell: string): string {
  return blankAsNull(String.raw`upper(regexp_replace(${asText(cell)}, '[^\pL\pN_-]', '', 'g'))`);
}

/** The size of each unit, in grams or in centimetres. */
export const UNITS = {
  grams: { g: 1, gr: 1, grams: 1, kg: 1000, mg: 0.001 },
  centimetres: { cm: 1, mm: 0.1, m: 100 },
} as const;

/**
 * A weight or a length, with or without its unit. Master data mixes `22,2` and `17.1`, so each cell is read alone, and
 * `1,234`, which could be either, is not read.
 */
export function asMeasure(cell: string, units: Readonly<Record<string, number>>): string {
  const part = (group: number): string =>
    String.raw`regexp_extract(lower(${trimmed(cell)}), '^(\d+(?:\.\d+|,\d\d?)?) ?([a-z]*)$', ${group})`;
  const sizes = Object.entries({ '': 1, ...units }).map(([unit, size]) => `WHEN '${unit}' THEN ${size}`);
  return `CAST(TRY_CAST(replace(${part(1)}, ',', '.') AS DECIMAL(14, 4)) * CAST(CASE ${part(2)} ${sizes.join(' ')} END AS DECIMAL(19, 3)) AS DOUBLE)`;
}

/** A count cannot be negative, so a negative number is read as null. */
export function asCount(cell: string): string {
  return String.raw`TRY_CAST(regexp_extract(${trimmed(cell)}, '^(\d{1,15})(\.0+)?$', 1) AS BIGINT)`;
}
