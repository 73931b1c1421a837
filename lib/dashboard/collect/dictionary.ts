/** Dictionary encoding: gives each distinct text the next index. Index 0 means null. */
export class Dictionary {
  readonly names: string[] = [''];
  private readonly indexes = new Map<string, number>();

  indexOf(text: string | null): number {
    if (text === null) return 0;
    let index = this.indexes.get(text);
    if (index === undefined) {
      index = this.names.push(text) - 1;
      this.indexes.set(text, index);
    }
    return index;
  }
}
