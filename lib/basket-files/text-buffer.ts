/** `copy` moves this many bytes at a time and may run past the end of the text, so every buffer has that much to spare. */
const STRIDE = 16;

/** UTF-8 text that grows at its end. */
export class TextBuffer {
  size = 0;
  private bytes = Buffer.allocUnsafeSlow(1 << 16);
  private view = new DataView(this.bytes.buffer);

  write(text: string): void {
    this.reserve(text.length * 3);
    this.size += this.bytes.write(text, this.size);
  }

  copy(source: TextBuffer, from: number, to: number): void {
    this.reserve(to - from);
    const { view } = this;
    const { view: sourceView } = source;
    for (let read = from, write = this.size; read < to; read += STRIDE, write += STRIDE) {
      const first = sourceView.getInt32(read, true);
      const second = sourceView.getInt32(read + 4, true);
      const third = sourceView.getInt32(read + 8, true);
      const fourth = sourceView.getInt32(read + 12, true);
      view.setInt32(write, first, true);
      view.setInt32(write + 4, second, true);
      view.setInt32(write + 8, third, true);
      view.setInt32(write + 12, fourth, true);
    }
    this.size += to - from;
  }

  /** Returns the text and empties the buffer. The result is valid only until more text is added. */
  take(): Buffer {
    const text = this.bytes.subarray(0, this.size);
    this.size = 0;
    return text;
  }

  private reserve(bytes: number): void {
    if (this.size + bytes + STRIDE <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.size + bytes + STRIDE));
    this.bytes.copy(larger, 0, 0, this.size);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
