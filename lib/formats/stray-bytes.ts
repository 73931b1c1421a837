import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Over bytes read as Latin-1: a byte beyond ASCII, with the bytes that UTF-8 would have follow it. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/**
 * Reads a line of a UTF-8 file that is not valid UTF-8. It is either a line in the code page, or UTF-8 with a stray
 * byte, whose other letters the code page would garble. The commoner kind of character decides.
 */
export function decodeStray(bytes: Buffer, codePage: string): string {
  const text = bytes.toString('latin1');
  const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
  const characters = text.match(CHARACTER) ?? [];
  const valid = characters.filter((character) => isUtf8(bytesOf(character))).length;
  if (2 * valid < characters.length) return iconv.decode(bytes, codePage);
  return text.replace(CHARACTER, (character) => {
    const own = bytesOf(character);
    return isUtf8(own) ? own.toString() : iconv.decode(own, codePage);
  });
}
