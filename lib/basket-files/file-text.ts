import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { errorCode, errorMessage, RefusedFile } from '../common/errors.js';
import { CR, LF, SEPARATOR_BYTE, SEPARATORS, type Separator } from './separator.js';

const TOO_LARGE = 'it holds 2 GiB of text or more, which is past the limit. Mine a sample of its lines.';

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'there is no such file. Check the path.',
  EISDIR: 'it is a folder. Name one basket file.',
  EACCES: 'you may not read it. Check its permissions.',
  ERR_FS_FILE_TOO_LARGE: TOO_LARGE,
  ERR_BUFFER_TOO_LARGE: TOO_LARGE,
  Z_BUF_ERROR: 'the gzip data ends early, so the file is truncated. Copy or download it again.',
  Z_DATA_ERROR: 'the gzip data is damaged. Copy or download it again.',
};

export interface FileText {
  /** The text without its byte-order mark, in an encoding whose ASCII characters are single bytes. */
  readonly bytes: Buffer;
  readonly decode: (bytes: Buffer) => string;
  readonly isWindows1252: boolean;
  /** The separator that a first line such as `sep=;` declares. Excel writes and reads such a line. */
  readonly declaredSeparator: Separator | undefined;
  /** Where the content starts, which is after that declaration if there is one. */
  readonly start: number;
}

/** Keeps the file as bytes, since a string cannot be longer than 512 MiB. Only the distinct items are ever decoded. */
export async function readText(file: string): Promise<FileText> {
  const bytes = withoutByteOrderMark(await readUnzipped(file), file);
  if (isBinary(bytes)) {
    throw new RefusedFile(file, 'binary_file', 'it is binary, not text. Save it as UTF-8 text or CSV.');
  }
  const declaredByte = /^sep=(.)[\r\n]/.exec(bytes.toString('latin1', 0, 6))?.[1]?.charCodeAt(0);
  const declaredSeparator = SEPARATORS.find((separator) => SEPARATOR_BYTE[separator] === declaredByte);
  const content = { bytes, declaredSeparator, start: declaredSeparator ? 'sep=,'.length : 0 };
  if (isUtf8(bytes)) return { ...content, decode: (item) => item.toString(), isWindows1252: false };
  const { default: iconv } = await import('iconv-lite');
  // The encoding is decided for each item, so that a file joined from both encodings still has one name for each product.
  const decode = (item: Buffer): string => (isUtf8(item) ? item.toString() : iconv.decode(item, 'windows-1252'));
  return { ...content, decode, isWindows1252: true };
}

/** The number, from 1, of the line that holds a position. Lines end in LF, CRLF or CR. */
export function lineAt(bytes: Buffer, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
  }
  return line;
}

async function readUnzipped(file: string): Promise<Buffer> {
  try {
    const bytes = await readFile(file);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return isGzip ? gunzipSync(bytes, { maxOutputLength: 2 ** 31 - 1 }) : bytes;
  } catch (error) {
    const reason = READ_FAILURES[errorCode(error) ?? ''] ?? `it cannot be read (${errorMessage(error)}).`;
    throw new RefusedFile(file, 'unreadable_file', reason, { cause: error });
  }
}

/** Also converts UTF-16 to UTF-8. */
function withoutByteOrderMark(bytes: Buffer, file: string): Buffer {
  const mark = bytes.toString('hex', 0, 3);
  if (mark === 'efbbbf') return bytes.subarray(3);
  if (!/^(fffe|feff)/.test(mark)) return bytes;
  if (bytes.length % 2 === 1) {
    throw new RefusedFile(
      file,
      'truncated_file',
      'its UTF-16 text ends in mid-character, so it is truncated. Copy or save it again.',
    );
  }
  const littleEndian = mark.startsWith('feff') ? bytes.swap16() : bytes;
  return Buffer.from(littleEndian.toString('utf16le', 2));
}

/** Text has no zero bytes, and hardly any control characters other than white space. */
function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 4096);
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return bytes.includes(0) || controls > head.length / 50;
}
