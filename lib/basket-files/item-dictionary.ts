export const NO_ITEM = -1;

/** Spellings that differ only in padding, quotes, no-break spaces or the encoding of an accent give the same name. */
export function itemName(written: string, isQuoted: boolean): string {
  const unquoted = isQuoted ? written.slice(1, -1).replaceAll('""', '"') : written;
  return unquoted.trim().replaceAll('\u00a0', ' ').normalize();
}

/** The first place in the text where an item was written with these exact bytes. */
interface Spelling {
  readonly start: number;
  readonly length: number;
  readonly hash: number;
  readonly id: number;
}

/** Gives an id to each distinct item in a text. It looks items up by their bytes, so a repeated item costs no string. */
export class ItemDictionary {
  /** The names by id, in order of first appearance. */
  readonly names: string[] = [];
  private readonly idOfName = new Map<string, number>();
  /** A hash table with open addressing, kept at most half full. */
  private slots = new Array<Spelling | undefined>(1024).fill(undefined);
  private spellings = 0;

  constructor(
    private readonly text: Buffer,
    private readonly decode: (bytes: Buffer) => string,
  ) {}

  /** The id of the item written from `start` up to `end`, with any quotes, or `NO_ITEM` where it is blank. */
  idAt(start: number, end: number, isQuoted: boolean): number {
    const { text, slots } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (text[at] ?? 0), 0x9e3779b1);
    hash ^= hash >>> 15;
    const length = end - start;
    let slot = hash & (slots.length - 1);
    for (let known = slots[slot]; known; known = slots[slot]) {
      if (known.hash === hash && known.length === length && this.isSame(known.start, start, length)) return known.id;
      slot = (slot + 1) & (slots.length - 1);
    }
    const id = this.idOf(itemName(this.decode(text.subarray(start, end)), isQuoted));
    slots[slot] = { start, length, hash, id };
    this.spellings++;
    if (this.spellings * 2 > slots.length) this.grow();
    return id;
  }

  private isSame(first: number, second: number, length: number): boolean {
    for (let at = 0; at < length; at++) if (this.text[first + at] !== this.text[second + at]) return false;
    return true;
  }

  private idOf(name: string): number {
    if (name === '') return NO_ITEM;
    const id = this.idOfName.get(name) ?? this.names.length;
    if (id === this.names.length) this.names.push(name);
    this.idOfName.set(name, id);
    return id;
  }

  private grow(): void {
    const slots = new Array<Spelling | undefined>(this.slots.length * 4).fill(undefined);
    for (const known of this.slots) {
      if (!known) continue;
      let slot = known.hash & (slots.length - 1);
      while (slots[slot]) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = known;
    }
    this.slots = slots;
  }
}
