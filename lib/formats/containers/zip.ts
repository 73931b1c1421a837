import { isUtf8 } from 'node:buffer';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { MAX_ZIP_ENTRIES } from '../limits.js';
import { type Blocks, type Bytes, countText, damaged, Unreadable } from './bytes.js';
import { inflate } from './gzip.js';

const STORED = 0;
const DEFLATED = 8;
const RANGE_BYTES = 8 * 2 ** 20;
const WINDOW_BYTES = 2 ** 18;
const MAX_DIRECTORY_BYTES = MAX_ZIP_ENTRIES * 1024;
const ENCRYPTED = 'it is encrypted. Zip it again without a password.';

export interface ZipMember {
  readonly path: string;
  /** The unpacked size that the zip declares. `blocks` never yields more than this. */
  readonly size: number;
  /** Throws after the last block if the size or the checksum is wrong. */
  blocks(): Blocks;
}

/** Buffers reads. yauzl reads the central directory a few bytes at a time, and each read would be a request to S3. */
class WindowReader extends yauzl.RandomAccessReader {
  private start = 0;
  private window: Buffer = Buffer.alloc(0);
  private failure: unknown;

  constructor(private readonly file: Bytes) {
    super();
  }

  override read(into: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    this.range(at, at + length).then((bytes) => {
      bytes.copy(into, offset);
      done(null);
    }, done);
  }

  /** Reports any error in `work` as damage to the zip, except an error from the store, which is rethrown. */
  async reportingDamage<Result>(work: () => Promise<Result>, fault: string): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error === this.failure || error instanceof Unreadable) throw error;
      throw /encryption/.test(String(error)) ? new Unreadable('encrypted_file', ENCRYPTED) : damaged(fault, error);
    }
  }

  private async range(start: number, end: number): Promise<Buffer> {
    if (end > this.file.size) throw new RangeError('past the end of the zip');
    if (start < this.start || end > this.start + this.window.length) {
      const windowEnd = Math.min(Math.max(end, start + WINDOW_BYTES), this.file.size);
      this.window = await this.file.read(start, windowEnd).catch((error) => {
        this.failure = error;
        throw error;
      });
      this.start = start;
    }
    return this.window.subarray(start - this.start, end - this.start);
  }
}

/** Lists a zip from its central directory, in order of path. */
export function openZip(file: Bytes): Promise<ZipMember[]> {
  const reader = new WindowReader(file);
  return reader.reportingDamage(async () => {
    // A member's path is only a label and is never written to, so yauzl need not reject paths with `..`.
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, file.size, options);
    if (zip.entryCount > MAX_ZIP_ENTRIES) {
      throw new Unreadable(
        'too_many_files',
        `it lists more than ${countText(MAX_ZIP_ENTRIES)} entries. Split it into smaller zips.`,
      );
    }
    const members: ZipMember[] = [];
    let packedBytes = 0;
    let directoryBytes = 0;
    for await (const entry of zip.eachEntry()) {
      packedBytes += entry.compressedSize;
      directoryBytes += entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
      if (packedBytes > file.size) throw damaged('its files claim more bytes than the zip has');
      if (directoryBytes > MAX_DIRECTORY_BYTES) throw damaged('its list of files is far too long');
      const locate = async (): Promise<number> =>
        (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart;
      members.push({
        path: pathOf(entry),
        size: entry.uncompressedSize,
        blocks: () => contentOf(file, entry, () => reader.reportingDamage(locate, 'it is not where the zip lists it')),
      });
    }
    return members.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
  }, "the zip's list of files, at its end, is cut off or unreadable");
}

/** macOS writes UTF-8 names without the flag that says so. */
function pathOf({ fileNameRaw, extraFields }: Entry): string {
  return yauzl.getFileNameLowLevel(isUtf8(fileNameRaw) ? 0x800 : 0, fileNameRaw, extraFields, false);
}

async function* contentOf(file: Bytes, entry: Entry, locate: () => Promise<number>): Blocks {
  if (entry.isEncrypted()) throw new Unreadable('encrypted_file', ENCRYPTED);
  const method = entry.compressionMethod;
  if (method !== STORED && method !== DEFLATED) {
    const name = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'zstd' }[method] ?? `method ${method}`;
    throw new Unreadable(
      'unsupported_compression',
      `it is zipped with ${name}. Send it unpacked, or zip it again with plain Deflate.`,
    );
  }
  const start = await locate();
  const packed = ranges(file, start, start + entry.compressedSize);
  const blocks = method === STORED ? packed : inflate(packed, createInflateRaw({ chunkSize: 2 ** 18 }), 'zip');
  let size = 0;
  let checksum = 0;
  for await (const block of blocks) {
    size += block.length;
    if (size > entry.uncompressedSize) break;
    checksum = crc32(block, checksum);
    yield block;
  }
  if (size !== entry.uncompressedSize || checksum !== entry.crc32) {
    throw damaged('its zip data does not match its checksum');
  }
}

async function* ranges(file: Bytes, start: number, end: number): Blocks {
  for (let at = start; at < end; at += RANGE_BYTES) yield await file.read(at, Math.min(at + RANGE_BYTES, end));
}
