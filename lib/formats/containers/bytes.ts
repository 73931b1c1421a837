export type Blocks = AsyncIterable<Buffer>;

/** A file that can be read by range, or from its start any number of times. */
export interface Bytes {
  readonly size: number;
  read(start: number, end: number): Promise<Buffer>;
  blocks(): Blocks;
}

/** A fault in a container's own bytes. The message is the reason of a refusal: the cause, then the fix. */
export class Unreadable extends Error {
  override name = 'Unreadable';
}

export function damaged(detail: string, cause?: unknown): Unreadable {
  return new Unreadable(`it is damaged: ${detail}. Download or export it again.`, { cause });
}

export function truncated(detail: string, cause?: unknown): Unreadable {
  return new Unreadable(`it is truncated: ${detail}. Download or export it again.`, { cause });
}

export function sizeText(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}

export function countText(count: number): string {
  return count.toLocaleString('en-US');
}
