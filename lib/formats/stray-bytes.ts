import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Matches, in bytes read as Latin-1, one multi-byte UTF-8 sequence or else one byte beyond ASCII. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/**
 * Decodes a line that is not valid UTF-8, in a file that otherwise is. If most of its non-ASCII characters are invalid,
 * the whole line is in the code page. Otherwise it is UTF-8 with a few stray bytes, and only those use the code page.
 */
export function decodeStray(bytes: Buffer, codePage: string): string {
  const text = bytes.toString('latin1');
  const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
  const characters = text.match(CHARACTER) ?? [];
  const valid = characters.filter((character) => isUtf8(bytesOf(character))).length;
  if (2 * valid < characters.length) return iconv.decode(bytes, codePage);
  return text.replace(CHARACTER, (character) => {
    const sequence = bytesOf(character);
    return isUtf8(sequence) ? sequence.toString() : iconv.decode(sequence, codePage);
  });
}
