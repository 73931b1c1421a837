import { type Blocks, truncated } from '../containers/bytes.js';
import { MAX_COLUMNS, MAX_NESTING } from '../limits.js';
import { QUOTE } from '../records.js';
import { ITEM_LIST } from './nested-items.js';

// APIs wrap their records in an object, as in `{"orders": [...], "next": null}`. A file may hold several such pages.

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY, COLON, BACKSLASH] = Buffer.from('{}[]:\\');

const MAX_KEY_LENGTH = 200;

const ORDER_LIST = /(orders|sales|receipts|invoices|purchases)(\.(edges|nodes))?$/i;
const RECORD_LIST = /(^|\.)(data|results?|records|rows|value|items|elements|content|transactions)$/i;
const RECORD_ID = /^(order\.)?(id|(order|invoice|receipt|transaction).?(id|no|number))$/i;
const DATE_KEY = /date|datum|fecha|time|(created|ordered).?(at|on)/i;

/** Tracks the dotted path of keys in a stream of JSON objects. It does not look at keys inside arrays. */
export class PathScanner {
  /** Every path that has been seen, up to a limit. */
  readonly paths = new Set<string>();
  /** The paths whose value is an array of objects. */
  readonly lists = new Set<string>();
  private readonly keys: string[] = [];
  private path = '';
  /** How many brackets are open, counted from the outermost array. */
  private arrayDepth = 0;
  private isInString = false;
  private isEscaped = false;
  private lastString = '';

  /** @param wanted The path of the array whose bytes `scan` returns. */
  constructor(private readonly wanted?: string) {}

  get isComplete(): boolean {
    return this.keys.length === 0 && this.arrayDepth === 0 && !this.isInString;
  }

  /** Returns the parts of the block that belong to the wanted array, with its brackets. */
  scan(block: Buffer): Buffer[] {
    const slices: Buffer[] = [];
    let start = 0;
    for (let at = 0; at < block.length; at++) {
      const byte = block[at] ?? 0;
      if (this.isInString) this.readString(byte);
      else if (byte === QUOTE) {
        this.isInString = true;
        this.lastString = '';
      } else if (this.arrayDepth === 0) {
        this.readStructure(byte);
        start = at;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (this.arrayDepth === 1 && byte === OPEN_OBJECT && this.paths.has(this.path)) this.lists.add(this.path);
        this.arrayDepth++;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
        this.arrayDepth--;
        if (this.arrayDepth === 0 && this.path === this.wanted) slices.push(block.subarray(start, at + 1));
      }
    }
    if (this.arrayDepth > 0 && this.path === this.wanted) slices.push(block.subarray(start));
    return slices;
  }

  private readString(byte: number): void {
    this.isInString = this.isEscaped || byte !== QUOTE;
    this.isEscaped = !this.isEscaped && byte === BACKSLASH;
    if (this.isInString && this.arrayDepth === 0 && this.lastString.length < MAX_KEY_LENGTH) {
      this.lastString += String.fromCharCode(byte);
    }
  }

  private readStructure(byte: number): void {
    if (byte === OPEN_ARRAY) this.arrayDepth = 1;
    else if (byte === CLOSE_OBJECT) this.keys.pop();
    else if (byte === OPEN_OBJECT) this.keys.push('');
    else if (byte === COLON && this.keys.length > 0 && this.keys.length <= MAX_NESTING) {
      this.keys[this.keys.length - 1] = this.lastString;
      this.path = Buffer.from(this.keys.join('.'), 'latin1').toString();
      if (this.paths.size <= MAX_COLUMNS) this.paths.add(this.path);
    }
  }
}

/**
 * The path of the wrapper's list of records. Undefined if the file's objects are records themselves.
 *
 * @param isTable Whether objects with these keys can be loaded as they are.
 */
export function findWrappedList(head: Buffer, isTable: (keys: readonly string[]) => boolean): string | undefined {
  const scanner = new PathScanner();
  scanner.scan(head);
  const lists = [...scanner.lists];
  const keys = [...scanner.paths];
  if (lists.length === 0 || isTable(keys)) return undefined;
  const orders = lists.find((path) => ORDER_LIST.test(path));
  if (orders) return orders;
  const hasDatedItems = lists.some((path) => ITEM_LIST.test(path)) && keys.some((key) => DATE_KEY.test(key));
  if (hasDatedItems || keys.some((key) => RECORD_ID.test(key))) return undefined;
  return lists.find((path) => RECORD_LIST.test(path)) ?? lists[0];
}

/** The wanted list of each wrapper, one after another. */
export async function* unwrap(blocks: Blocks, scanner: PathScanner): Blocks {
  for await (const block of blocks) yield Buffer.concat(scanner.scan(block));
  if (!scanner.isComplete) throw truncated('its JSON stops before its last bracket');
}
