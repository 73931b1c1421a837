import { ANY_RATIO_BYTES, MAX_MEMBERS, MAX_UNPACK_RATIO, MAX_UNPACKED_BYTES } from '../limits.js';
import { type Blocks, countText, sizeText, Unreadable } from './bytes.js';

/** Enforces the limits on unpacked bytes and files. Nested containers share one budget, so nesting cannot multiply them. */
export class Budget {
  private bytes = 0;
  private members = 0;

  constructor(private readonly uploadBytes: number) {}

  /** Checks the size that a container declares against the limits, before any of it is unpacked. */
  expect(bytes: number): void {
    const total = this.bytes + bytes;
    if (total > MAX_UNPACKED_BYTES) {
      throw new Unreadable(
        'unpacks_too_large',
        `it unpacks to more than ${sizeText(MAX_UNPACKED_BYTES)}. Split it into smaller files.`,
      );
    }
    if (total > Math.max(ANY_RATIO_BYTES, this.uploadBytes * MAX_UNPACK_RATIO)) {
      throw new Unreadable(
        'compression_ratio_too_high',
        `it unpacks to more than ${MAX_UNPACK_RATIO} times its size. If it does hold orders, send them as plain CSV.`,
      );
    }
  }

  async *spend(blocks: Blocks): Blocks {
    for await (const block of blocks) {
      this.expect(block.length);
      this.bytes += block.length;
      yield block;
    }
  }

  addMembers(count: number): void {
    if (this.members + count > MAX_MEMBERS) {
      throw new Unreadable(
        'too_many_files',
        `it holds more than ${countText(MAX_MEMBERS)} files. Split it into smaller zips.`,
      );
    }
    this.members += count;
  }
}
