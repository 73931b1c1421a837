import type { Mined } from '../mining/mine.js';
import { Phrases } from './phrases.js';
import type { TextBuffer } from './text-buffer.js';

const SLOT_BITS = 18;
const SLOTS = 1 << SLOT_BITS;
/** The three numbers that decide the measures, and their phrase. */
const FIELDS = 4;

/** The measures of rules as CSV fields. Printing doubles is slow, so rules with the same counts share their text. */
export class MeasureText {
  /** Open addressing, emptied when half full. An empty slot has no baskets. */
  private readonly slots = new Int32Array(SLOTS * FIELDS);
  private used = 0;
  private readonly ruleOfPhrase = new Int32Array(SLOTS / 2);
  private readonly phrases = new Phrases(SLOTS / 2, (phrase) => this.print(this.ruleOfPhrase[phrase] ?? 0));

  constructor(private readonly mined: Mined) {}

  writeTo(target: TextBuffer, rule: number): void {
    if (this.used === SLOTS / 2) {
      this.used = 0;
      this.slots.fill(0);
      this.phrases.forget();
    }
    this.phrases.writeTo(target, this.phraseOf(rule));
  }

  private phraseOf(rule: number): number {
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
      this.ruleOfPhrase[this.used] = rule;
      return this.used++;
    }
  }

  private print(rule: number): string {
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
    // The same digits as `String` gives, without the cost of a cached string for each number.
    const text = JSON.stringify(measures).slice(1, -1);
    return conviction[rule] === Infinity ? text.replace('null', 'Infinity') : text;
  }
}
