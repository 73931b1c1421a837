import { UserError } from '../../common/errors.js';

export type Blocks = AsyncIterable<Buffer>;

/** A file that can be read by range, or from its start any number of times. */
export interface Bytes {
  readonly size: number;
  read(start: number, end: number): Promise<Buffer>;
  blocks(): Blocks;
}

/**
 * A file cannot be unpacked because of its own content, so a retry will not help. The message gives the cause and the
 * fix. The caller knows the file's name, and turns this into a `RefusedFile` with the same code.
 */
export class Unreadable extends UserError {
  override name = 'Unreadable';
}

export function damaged(detail: string, cause?: unknown): Unreadable {
  return new Unreadable('damaged_file', `it is damaged: ${detail}. Download or export it again.`, { cause });
}

export function truncated(detail: string, cause?: unknown): Unreadable {
  return new Unreadable('truncated_file', `it is truncated: ${detail}. Download or export it again.`, { cause });
}

export function sizeText(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}

export function countText(count: number): string {
  return count.toLocaleString('en-US');
}
