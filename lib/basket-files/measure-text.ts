import type { Mined } from '../mining/mine.js';
import type { TextBuffer } from './text-buffer.js';
import { TextCache } from './text-cache.js';

const SLOT_BITS = 18;
const SLOTS = 1 << SLOT_BITS;
/** A slot holds the three numbers that decide the measures, and then the number of their entry in the text cache. */
const FIELDS = 4;

/** Writes a rule's measures as CSV fields. Formatting doubles is slow, so rules with the same counts share their text. */
export class MeasureText {
  /** A hash table with open addressing, which is cleared when half full. A slot with a count of 0 baskets is free. */
  private readonly slots = new Int32Array(SLOTS * FIELDS);
  private used = 0;
  private readonly ruleOfEntry = new Int32Array(SLOTS / 2);
  private readonly texts = new TextCache(SLOTS / 2, (entry) => this.format(this.ruleOfEntry[entry] ?? 0));

  constructor(private readonly mined: Mined) {}

  writeTo(target: TextBuffer, rule: number): void {
    if (this.used === SLOTS / 2) {
      this.used = 0;
      this.slots.fill(0);
      this.texts.clear();
    }
    this.texts.writeTo(target, this.entryOf(rule));
  }

  private entryOf(rule: number): number {
    const { slots } = this;
    const { rules, itemsets } = this.mined;
    const both = rules.baskets[rule] ?? 0;
    const left = itemsets.baskets[rules.antecedent[rule] ?? 0] ?? 0;
    const consequent = rules.consequent[rule] ?? 0;
    const hash = Math.imul(both, 0x9e3779b1) ^ Math.imul(left, 0x85ebca6b) ^ Math.imul(consequent, 0xc2b2ae35);
    for (let slot = hash >>> (32 - SLOT_BITS); ; slot = (slot + 1) & (SLOTS - 1)) {
      const at = slot * FIELDS;
      if (slots[at] === both && slots[at + 1] === left && slots[at + 2] === consequent) return slots[at + 3] ?? 0;
      if (slots[at] !== 0) continue;
      slots[at] = both;
      slots[at + 1] = left;
      slots[at + 2] = consequent;
      slots[at + 3] = this.used;
      this.ruleOfEntry[this.used] = rule;
      return this.used++;
    }
  }

  private format(rule: number): string {
    const { baskets, support, confidence, lift, leverage, conviction, pValue } = this.mined.rules;
    const measures = [
      baskets[rule],
      support[rule],
      confidence[rule],
      lift[rule],
      leverage[rule],
      conviction[rule],
      pValue[rule],
    ];
    // JSON.stringify gives the same digits as String(), and is faster because V8 does not cache a string for each number.
    // It writes an infinite conviction as null.
    const text = JSON.stringify(measures).slice(1, -1);
    return conviction[rule] === Infinity ? text.replace('null', 'Infinity') : text;
  }
}
