import { TextBuffer } from './text-buffer.js';

/** Numbered pieces of text that are written many times. Each is rendered and encoded as UTF-8 once, on first use. */
export class TextCache {
  private readonly text = new TextBuffer();
  /** The start and the end of each entry in `text`. No entry is empty, so an end of 0 means "not rendered yet". */
  private readonly bounds: Uint32Array;

  constructor(
    count: number,
    private readonly render: (entry: number) => string,
  ) {
    this.bounds = new Uint32Array(count * 2);
  }

  writeTo(target: TextBuffer, entry: number): void {
    const { text, bounds } = this;
    if (bounds[entry * 2 + 1] === 0) {
      bounds[entry * 2] = text.size;
      text.write(this.render(entry));
      bounds[entry * 2 + 1] = text.size;
    }
    target.copy(text, bounds[entry * 2] ?? 0, bounds[entry * 2 + 1] ?? 0);
  }

  clear(): void {
    this.text.size = 0;
    this.bounds.fill(0);
  }
}
