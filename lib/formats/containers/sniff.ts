import type { Bytes } from './bytes.js';

/** How much of a file's start tells its format. */
export const SNIFF_BYTES = 4096;

export type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
export type Format = 'text' | 'gzip' | 'zip' | 'parquet' | 'json' | WideEncoding;

const SIGNATURES: readonly (readonly [string, Format])[] = [
  ['\x1f\x8b', 'gzip'],
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['PK\x07\x08', 'zip'],
  // UTF-32's mark starts with UTF-16's, so it is tried first.
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

export function formatOf(head: Buffer): Format {
  const start = head.toString('latin1');
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  // A header could start with these four letters, but would hold no control characters.
  if (start.startsWith('PAR1') && head.some((byte) => byte < 0x09 || byte === 0x15)) return 'parquet';
  return unmarkedUtf16(head) ?? (isJson(start.replace(/^\xef\xbb\xbf/, '')) ? 'json' : 'text');
}

/** In any script the digits and delimiters are ASCII, whose high byte is zero. */
function unmarkedUtf16(head: Buffer): WideEncoding | undefined {
  let [even, odd] = [0, 0];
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
  // One bad line at the top must not hide JSON Lines. Delimited text would quote a field like these.
  const next = start.trimStart().split('\n', 3).slice(1).filter(Boolean);
  return next.length > 0 && next.every((line) => /^\{\s*"[^"]*"\s*:.*\}\s*$/.test(line));
}

export const SAVE_AS = 'Save it as .xlsx or CSV.';
const REPACK = 'Unpack it and send the files, or pack them as zip or gzip.';

const FOREIGN: readonly (readonly [at: number, signature: string, reason: string])[] = [
  [0, '7z\xbc\xaf\x27\x1c', `it is a 7z archive. ${REPACK}`],
  [0, 'Rar!\x1a\x07', `it is a rar archive. ${REPACK}`],
  [257, 'ustar\0', `it is a tar archive. ${REPACK}`],
  [257, 'ustar  \0', `it is a tar archive. ${REPACK}`],
  [4, '1AY&SY', `it is packed with bzip2. ${REPACK}`],
  [0, '\x28\xb5\x2f\xfd', `it is packed with zstd. ${REPACK}`],
  [0, '\xfd7zXZ\0', `it is packed with xz. ${REPACK}`],
  [0, '%PDF-', 'it is a PDF. Export the orders as CSV or .xlsx.'],
];

/** Why a file is refused, where it has a format that people try and that is not read. */
export async function foreignFormat(head: Buffer, file: Bytes): Promise<string | undefined> {
  if (head.toString('hex', 0, 8) === 'd0cf11e0a1b11ae1') {
    return (await isEncryptedWorkbook(head, file))
      ? 'it is a password-protected workbook. Save it as .xlsx without a password.'
      : `it is an old Excel workbook (.xls) or another old Office file. ${SAVE_AS}`;
  }
  return FOREIGN.find(([at, signature]) => head.toString('latin1', at, at + signature.length) === signature)?.[2];
}

/** Both kinds are compound files. Only the names in the directory tell them apart. */
async function isEncryptedWorkbook(head: Buffer, file: Bytes): Promise<boolean> {
  if (head.length < 512) return false;
  const start = (head.readUInt32LE(48) + 1) * (head[30] === 12 ? 4096 : 512);
  if (start >= file.size) return false;
  const directory = await file.read(start, Math.min(start + SNIFF_BYTES, file.size));
  return /Encrypt(edPackage|ionInfo)|DataSpaces/.test(directory.toString('utf16le'));
}
