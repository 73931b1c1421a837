import { Unreadable } from './bytes.js';

/** How many bytes are read from a file's start to detect its format. */
export const SNIFF_BYTES = 4096;

export type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
export type Format = 'text' | 'gzip' | 'zip' | 'xls' | 'parquet' | 'json' | WideEncoding;

const SIGNATURES: readonly (readonly [string, Format])[] = [
  ['\x1f\x8b', 'gzip'],
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['PK\x07\x08', 'zip'],
  // The signature of a compound file, which other old Office formats share.
  ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', 'xls'],
  // The UTF-32LE byte-order mark starts with the UTF-16LE one, so it must be tried first.
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

export function formatOf(head: Buffer): Format {
  const start = head.toString('latin1');
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  // A CSV header could also start with `PAR1`, but it would not contain control characters.
  if (start.startsWith('PAR1') && head.some((byte) => byte < 0x09 || byte === 0x15)) return 'parquet';
  return unmarkedUtf16(head) ?? (isJson(start.replace(/^\xef\xbb\xbf/, '')) ? 'json' : 'text');
}

/** Detects UTF-16 with no byte-order mark. Digits and delimiters are ASCII in any language, so their high byte is zero. */
function unmarkedUtf16(head: Buffer): WideEncoding | undefined {
  let even = 0;
  let odd = 0;
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) {
    if (at % 2) odd++;
    else even++;
  }
  if (Math.max(even, odd) < Math.max(2, head.length / 12)) return undefined;
  if (odd > even * 8) return 'utf-16le';
  return even > odd * 8 ? 'utf-16be' : undefined;
}

function isJson(start: string): boolean {
  if (/^\s*(\[\s*)?\{\s*("|\}|$)|^\s*\[\s*\]\s*$/.test(start)) return true;
  // JSON Lines may start with one bad line, so check the next two. In a CSV, a field like this would be quoted.
  const next = start.trimStart().split('\n', 3).slice(1).filter(Boolean);
  return next.length > 0 && next.every((line) => /^\{\s*"[^"]*"\s*:.*\}\s*$/.test(line));
}

export const SAVE_AS = 'Save it as .xlsx or CSV.';
const REPACK = 'Unpack it and send the files, or pack them as zip or gzip.';

const UNSUPPORTED: readonly (readonly [at: number, signature: string, reason: string])[] = [
  [0, '7z\xbc\xaf\x27\x1c', `it is a 7z archive. ${REPACK}`],
  [0, 'Rar!\x1a\x07', `it is a rar archive. ${REPACK}`],
  [257, 'ustar\0', `it is a tar archive. ${REPACK}`],
  [257, 'ustar  \0', `it is a tar archive. ${REPACK}`],
  [4, '1AY&SY', `it is packed with bzip2. ${REPACK}`],
  [0, '\x28\xb5\x2f\xfd', `it is packed with zstd. ${REPACK}`],
  [0, '\xfd7zXZ\0', `it is packed with xz. ${REPACK}`],
  [0, '%PDF-', 'it is a PDF. Export the orders as CSV or .xlsx.'],
];

/** Throws if the file has a format that people often try and that is not supported. */
export function rejectUnsupported(head: Buffer): void {
  const match = UNSUPPORTED.find(([at, signature]) => head.toString('latin1', at, at + signature.length) === signature);
  if (match) throw new Unreadable('unsupported_format', match[2]);
}
