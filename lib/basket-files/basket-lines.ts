import { RefusedFile } from '../common/errors.js';
import { lineAt } from './file-text.js';
import { type ItemDictionary, NO_ITEM } from './item-dictionary.js';
import { PairList, type Pairs } from './pairs.js';
import { CR, isLineEnd, LF, QUOTE, SEPARATOR_BYTE, type Separator } from './separator.js';

const SPACE = SEPARATOR_BYTE.space;

/**
 * Reads a file with one basket a line. A line with no item is not a basket. Quotes work as in CSV, but must close on
 * their line. A quote inside an item (`12" pan`) is plain text.
 */
export class BasketLines {
  /** 1 for each byte that ends an item. */
  private readonly endsItem = new Uint8Array(256);

  constructor(
    private readonly file: string,
    private readonly text: Buffer,
    separator: Separator,
  ) {
    if (separator === 'space') this.endsItem.fill(1, 0, SPACE + 1);
    for (const byte of [LF, CR, SEPARATOR_BYTE[separator]]) this.endsItem[byte] = 1;
  }

  read(from: number, dictionary: ItemDictionary): Pairs {
    const { text } = this;
    const pairs = new PairList();
    let basket = 0;
    let lineHasItem = false;
    for (let at = from; at < text.length; at++) {
      const start = this.skipPadding(at);
      const quotedEnd = text[start] === QUOTE ? this.afterClosingQuote(start) : start;
      at = this.itemEnd(quotedEnd);
      let end = at;
      while (end > start && (text[end - 1] ?? 0) <= SPACE) end--;
      const id = end > start ? dictionary.idAt(start, end, end === quotedEnd) : NO_ITEM;
      if (id !== NO_ITEM) {
        pairs.add(basket, id);
        lineHasItem = true;
      }
      if (lineHasItem && isLineEnd(text[at])) {
        basket++;
        lineHasItem = false;
      }
    }
    return pairs.toColumns();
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
      if (text[at] !== QUOTE) continue;
      // Two quotes in a row are an escaped quote.
      at++;
      if (text[at] !== QUOTE) return at;
    }
    throw new RefusedFile(
      this.file,
      'unreadable_baskets',
      `line ${lineAt(text, opening)} opens a quote and does not close it. Close it on that line, or check whether the file is truncated.`,
    );
  }
}
