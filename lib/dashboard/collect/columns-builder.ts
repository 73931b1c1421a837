const COMMA = ','.charCodeAt(0);
const MINUS = '-'.charCodeAt(0);
const ZERO = '0'.charCodeAt(0);

/** Reads text in which every number ends with a comma into `values`, and returns how many numbers it had. */
function parseNumbers(text: string, values: Float64Array): number {
  let count = 0;
  for (let at = 0, value = 0, sign = 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO) value = value * 10 + (code - ZERO);
    else if (code === MINUS) sign = -1;
    else if (code === COMMA) {
      values[count++] = sign * value;
      value = 0;
      sign = 1;
    }
  }
  return count;
}

/** Turns the strings of packed rows into columns. The buffers are reused, since most strings hold only a few rows. */
export class ColumnsBuilder {
  length = 0;
  private columns: Float64Array[];
  private values = new Float64Array();
  private order = new Float64Array();

  constructor(private readonly width: number) {
    this.columns = Array.from({ length: width }, () => new Float64Array());
  }

  /** Appends the rows of one string, in the order of their first numbers. */
  append(text: string): void {
    if (this.values.length < text.length) {
      this.values = new Float64Array(2 * text.length);
      this.order = new Float64Array(2 * text.length);
    }
    const { values, order, width } = this;
    const rows = parseNumbers(text, values) / width;
    // One number holds both a row's key and its place, because a typed array sorts far faster without a comparator.
    for (let row = 0; row < rows; row++) order[row] = (values[row * width] ?? 0) * rows + row;
    if (rows > 1) order.subarray(0, rows).sort();
    this.reserve(this.length + rows);
    for (let at = 0; at < rows; at++) {
      const keyed = order[at] ?? 0;
      order[at] = keyed - Math.floor(keyed / rows) * rows;
    }
    this.columns.forEach((column, place) => {
      for (let at = 0; at < rows; at++) column[this.length + at] = values[(order[at] ?? 0) * width + place] ?? 0;
    });
    this.length += rows;
  }

  build(): Float64Array[] {
    return this.columns.map((column) => column.subarray(0, this.length));
  }

  private reserve(rows: number): void {
    if (rows <= (this.columns[0]?.length ?? 0)) return;
    this.columns = this.columns.map((column) => {
      const larger = new Float64Array(2 * rows);
      larger.set(column);
      return larger;
    });
  }
}
