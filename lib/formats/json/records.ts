import { type Blocks, countText, truncated } from '../containers/bytes.js';
import { tooLong } from '../containers/table-text.js';
import { CR, LF, MAX_RECORD_BYTES, QUOTE } from '../records.js';

/** The bytes of each record, in batches. They are not yet known to be JSON. */
export type Records = AsyncIterable<readonly Buffer[]>;

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY, COMMA, BACKSLASH, SPACE] = Buffer.from('{}[],\\ ');

export function isValidJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Whether each line is a record. Otherwise the file is an array, or objects that are indented or back to back. */
export function isOneRecordALine(head: Buffer): boolean {
  const text = head.toString().trimStart();
  if (/^\[\s*[{\]]/.test(text)) return false;
  if (!text.startsWith('{')) return true;
  const [first = '', second = ''] = text.split('\n', 2);
  if (isValidJson(first) || (second.startsWith('{') && isValidJson(second))) return true;
  return !/\}[\s,]*\{|^\{\s*$|,\s*$/.test(first);
}

async function* withoutByteOrderMark(blocks: Blocks): Blocks {
  let isFirst = true;
  for await (const block of blocks) {
    yield isFirst && block.toString('hex', 0, 3) === 'efbbbf' ? block.subarray(3) : block;
    isFirst = false;
  }
}

/** Every line is a record, even a blank one, so that record numbers equal line numbers. */
export async function* recordsByLine(blocks: Blocks): Records {
  let rest = Buffer.alloc(0);
  let lines = 0;
  for await (const block of withoutByteOrderMark(blocks)) {
    const bytes = Buffer.concat([rest, block]);
    const records: Buffer[] = [];
    let start = 0;
    for (let end = bytes.indexOf(LF); end >= 0 && end - start <= MAX_RECORD_BYTES; end = bytes.indexOf(LF, start)) {
      records.push(bytes.subarray(start, bytes[end - 1] === CR ? end - 1 : end));
      start = end + 1;
    }
    lines += records.length;
    rest = bytes.subarray(start);
    if (rest.length > MAX_RECORD_BYTES) throw tooLong(`line ${countText(lines + 1)}`);
    yield records;
  }
  const last = rest.toString().trim();
  if (last.startsWith('{') && !isValidJson(last)) throw truncated('its last line stops in the middle of a record');
  if (last) yield [rest];
}

/** Finds the end of each record by matching brackets. The records may be in arrays, or simply follow one another. */
export async function* recordsByBracket(blocks: Blocks): Records {
  let rest = Buffer.alloc(0);
  let count = 0;
  let depth = 0;
  let isInArray = false;
  let isInString = false;
  let isEscaped = false;
  for await (const block of withoutByteOrderMark(blocks)) {
    const bytes = Buffer.concat([rest, block]);
    const records: Buffer[] = [];
    let start = rest.length > 0 ? 0 : -1;
    const endAt = (end: number): void => {
      if (end - start > MAX_RECORD_BYTES) throw tooLong(`record ${countText(count + 1)}`);
      records.push(bytes.subarray(start, end));
      count++;
      start = -1;
    };
    for (let at = rest.length; at < bytes.length; at++) {
      const byte = bytes[at];
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (depth === 0 && (byte === (isInArray ? CLOSE_ARRAY : OPEN_ARRAY) || isSeparator(byte))) {
        if (start >= 0) endAt(at);
        if (!isSeparator(byte)) isInArray = !isInArray;
      } else {
        if (start < 0) start = at;
        if (byte === QUOTE) isInString = true;
        else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
        else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && depth > 0 && --depth === 0) endAt(at + 1);
      }
    }
    rest = bytes.subarray(start < 0 ? bytes.length : start);
    if (rest.length > MAX_RECORD_BYTES) throw tooLong(`record ${countText(count + 1)}`);
    yield records;
  }
  if (isInArray || isInString || depth > 0) throw truncated('its JSON stops before its last bracket');
  if (rest.length > 0) yield [rest];
}

function isSeparator(byte: number | undefined): boolean {
  return byte === COMMA || byte === SPACE || byte === LF || byte === CR || byte === 0x09;
}
