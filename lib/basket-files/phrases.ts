import { TextBuffer } from './text-buffer.js';

/** Texts that are written many times, each made and encoded once, on first use. */
export class Phrases {
  private readonly text = new TextBuffer();
  /** A phrase's start and end. No phrase is empty, so an end of 0 means that it is not made yet. */
  private readonly bounds: Uint32Array;

  constructor(
    count: number,
    private readonly make: (phrase: number) => string,
  ) {
    this.bounds = new Uint32Array(count * 2);
  }

  writeTo(target: TextBuffer, phrase: number): void {
    const { text, bounds } = this;
    if (bounds[phrase * 2 + 1] === 0) {
      bounds[phrase * 2] = text.size;
      text.write(this.make(phrase));
      bounds[phrase * 2 + 1] = text.size;
    }
    target.copy(text, bounds[phrase * 2] ?? 0, bounds[phrase * 2 + 1] ?? 0);
  }

  forget(): void {
    this.text.size = 0;
    this.bounds.fill(0);
  }
}
