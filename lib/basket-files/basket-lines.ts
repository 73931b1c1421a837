import { RefusedFile } from '../common/errors.js';
import { extended } from '../mining/buffers.js';
import { type ItemDictionary, NO_ITEM } from './item-dictionary.js';
import { isLineEnd, QUOTE, SEPARATOR_BYTE, type Separator } from './separator.js';

const SPACE = SEPARATOR_BYTE.space;

/** One entry for each item written, repeats included. A line with no item is no basket. */
export interface Pairs {
  readonly basketIds: Int32Array;
  readonly itemIds: Int32Array;
}

/** Splits lines into items. Quotes work as in CSV, but end on their line; a quote inside an item (`12" pan`) is text. */
export class BasketLines {
  /** 1 for each byte that ends an item. */
  private readonly endsItem = new Uint8Array(256);

  constructor(
    private readonly file: string,
    private readonly text: Buffer,
    separator: Separator,
  ) {
    if (separator === 'space') this.endsItem.fill(1, 0, SPACE + 1);
    for (const byte of [10, 13, SEPARATOR_BYTE[separator]]) this.endsItem[byte] = 1;
  }

  read(from: number, dictionary: ItemDictionary): Pairs {
    const { text } = this;
    let basketIds: Int32Array = new Int32Array(1024);
    let itemIds: Int32Array = new Int32Array(1024);
    let count = 0;
    let basket = 0;
    for (let at = from; at < text.length; at++) {
      const start = this.skipPadding(at);
      const quotedEnd = text[start] === QUOTE ? this.afterClosingQuote(start) : start;
      at = this.itemEnd(quotedEnd);
      let end = at;
      while (end > start && (text[end - 1] ?? 0) <= SPACE) end--;
      const id = end > start ? dictionary.idAt(start, end, end === quotedEnd) : NO_ITEM;
      if (id !== NO_ITEM) {
        basketIds = extended(basketIds, count + 1);
        itemIds = extended(itemIds, count + 1);
        basketIds[count] = basket;
        itemIds[count++] = id;
      }
      if (isLineEnd(text[at]) && count > 0 && basketIds[count - 1] === basket) basket++;
    }
    return { basketIds: basketIds.subarray(0, count), itemIds: itemIds.subarray(0, count) };
  }

  private skipPadding(from: number): number {
    const { text, endsItem } = this;
    let at = from;
    while (at < text.length && (text[at] ?? 0) <= SPACE && endsItem[text[at] ?? 0] === 0) at++;
    return at;
  }

  private itemEnd(from: number): number {
    const { text, endsItem } = this;
    let at = from;
    while (at < text.length && endsItem[text[at] ?? 0] === 0) at++;
    return at;
  }

  private afterClosingQuote(opening: number): number {
    const { text } = this;
    for (let at = opening + 1; !isLineEnd(text[at]); at++) {
      if (text[at] === QUOTE && text[++at] !== QUOTE) return at;
    }
    throw new RefusedFile(
      this.file,
      'unreadable_baskets',
      `line ${this.lineOf(opening)} opens a quote and does not close it. Close it on that line, or check whether the file is truncated.`,
    );
  }

  private lineOf(position: number): number {
    const { text } = this;
    let line = 1;
    for (let at = 0; at < position; at++) if (text[at] === 10 || (text[at] === 13 && text[at + 1] !== 10)) line++;
    return line;
  }
}
