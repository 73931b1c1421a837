import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { errorCode, errorMessage, RefusedFile } from '../common/errors.js';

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
  /** With no byte-order mark, in an encoding whose ASCII characters are single bytes. */
  readonly bytes: Buffer;
  readonly decode: (bytes: Buffer) => string;
  readonly isWindows1252: boolean;
}

/** The file stays bytes, since a string cannot pass 512 MiB: only the distinct items are ever decoded. */
export async function readText(file: string): Promise<FileText> {
  const bytes = withoutByteOrderMark(await readUnzipped(file), file);
  if (isBinary(bytes)) {
    throw new RefusedFile(
      file,
      'binary_file',
      'it is binary, not text. Save it as UTF-8 text or CSV, with one basket a line.',
    );
  }
  if (isUtf8(bytes)) return { bytes, decode: (item) => item.toString(), isWindows1252: false };
  const { default: iconv } = await import('iconv-lite');
  // Decided by item, so that a file joined from both encodings still has one name for each product.
  const decode = (item: Buffer): string => (isUtf8(item) ? item.toString() : iconv.decode(item, 'windows-1252'));
  return { bytes, decode, isWindows1252: true };
}

async function readUnzipped(file: string): Promise<Buffer> {
  try {
    const bytes = await readFile(file);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: 2 ** 31 - 1 }) : bytes;
  } catch (error) {
    const reason = READ_FAILURES[errorCode(error) ?? ''] ?? `it cannot be read (${errorMessage(error)}).`;
    throw new RefusedFile(file, 'unreadable_file', reason, { cause: error });
  }
}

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

function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 4096);
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return bytes.includes(0) || controls > head.length / 50;
}
