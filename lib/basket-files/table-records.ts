import { isLineEnd, QUOTE, SEPARATOR_BYTE } from './separator.js';

const SPACE = SEPARATOR_BYTE.space;

/** Where a field lies in the text, without its padding but with its quotes. */
export interface Field {
  start: number;
  end: number;
  isQuoted: boolean;
}

/**
 * Reads delimited text one record at a time. Quotes work as in CSV and may span lines. A quote inside a field
 * (`12" pan`) is plain text.
 */
export class TableRecords {
  /** The position at which the current record starts. */
  recordStart: number;
  /** The number of fields in the current record, up to the last one that is not blank. */
  width = 0;
  /** Set when reading stopped at a quote that is never closed. */
  hasUnclosedQuote = false;
  private position: number;
  /** Reused from record to record, so entries from `width` on are left over from earlier records. */
  private readonly fields: Field[] = [];

  constructor(
    private readonly text: Buffer,
    private readonly delimiter: number,
    start: number,
  ) {
    this.position = start;
    this.recordStart = start;
  }

  /** Moves to the next record that is not blank. Returns false if there is none. */
  next(): boolean {
    this.width = 0;
    while (this.width === 0 && this.position < this.text.length && !this.hasUnclosedQuote) {
      this.recordStart = this.position;
      let column = 0;
      do this.readField(column++);
      while (this.text[this.position++] === this.delimiter);
    }
    return this.width > 0 && !this.hasUnclosedQuote;
  }

  /** A field of the current record. It is valid until the next call of `next`. */
  field(column: number): Field | undefined {
    return column < this.width ? this.fields[column] : undefined;
  }

  /** Reads up to the delimiter or line end that follows the field. */
  private readField(column: number): void {
    const { text } = this;
    let start = this.position;
    while (!this.endsField(start) && (text[start] ?? 0) <= SPACE) start++;
    const quotedEnd = text[start] === QUOTE ? this.afterClosingQuote(start) : start;
    let end = quotedEnd;
    while (!this.endsField(end)) end++;
    this.position = end;
    while (end > start && (text[end - 1] ?? 0) <= SPACE) end--;

    const isQuoted = end === quotedEnd && end > start;
    // `"Best" beans` is text. But where such a field spans lines, an open quote has run on into a later record.
    if (!isQuoted && quotedEnd > start && text.subarray(start, quotedEnd).some(isLineEnd)) this.hasUnclosedQuote = true;
    const field = this.fields[column] ?? { start, end, isQuoted };
    field.start = start;
    field.end = end;
    field.isQuoted = isQuoted;
    this.fields[column] = field;
    if (end - start > (isQuoted ? 2 : 0)) this.width = column + 1;
  }

  private endsField(position: number): boolean {
    const byte = this.text[position];
    return byte === this.delimiter || isLineEnd(byte);
  }

  private afterClosingQuote(opening: number): number {
    const { text } = this;
    for (let quote = text.indexOf(QUOTE, opening + 1); quote >= 0; quote = text.indexOf(QUOTE, quote + 2)) {
      if (text[quote + 1] !== QUOTE) return quote + 1;
    }
    this.hasUnclosedQuote = true;
    return text.length;
  }
}
