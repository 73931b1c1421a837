import { type Blocks, truncated } from './bytes.js';
import type { WideEncoding } from './sniff.js';

/** Converts UTF-16 or UTF-32 to UTF-8, and drops the byte-order mark. */
export async function* toUtf8(blocks: Blocks, encoding: WideEncoding): Blocks {
  const isUtf16 = encoding.startsWith('utf-16');
  const isBigEndian = encoding.endsWith('be');
  let rest = Buffer.alloc(0);
  let isFirst = true;
  for await (const block of blocks) {
    const bytes = Buffer.concat([rest, block]);
    let end = bytes.length - (bytes.length % (isUtf16 ? 2 : 4));
    // If the block ends in the first half of a surrogate pair, keep that half for the next block.
    if (isUtf16 && ((bytes[end - (isBigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8) end -= 2;
    rest = bytes.subarray(end);
    if (end === 0) continue;
    const whole = bytes.subarray(0, end);
    const text = isUtf16
      ? (isBigEndian ? whole.swap16() : whole).toString('utf16le')
      : decodeUtf32(isBigEndian ? whole.swap32() : whole);
    yield Buffer.from(isFirst ? text.replace(/^\uFEFF/, '') : text);
    isFirst = false;
  }
  if (rest.length > 0) throw truncated(`its ${encoding.toUpperCase()} text ends in the middle of a character`);
}

function decodeUtf32(bytes: Buffer): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const point = bytes.readUInt32LE(at);
    text += point > 0x10ffff ? '\uFFFD' : String.fromCodePoint(point);
  }
  return text;
}
