import { MAX_SHARED_STRING_BYTES, MAX_SHARED_STRINGS } from '../../limits.js';
import { MAX_RECORD_BYTES } from '../../records.js';
import { type Blocks, countText, sizeText, Unreadable } from '../bytes.js';
import { tooLong } from '../table-text.js';
import { parseXml, type XmlHandler } from './xml.js';

/** Collects the text of a cell or a shared string. It skips phonetic runs (`rPh`), which are pronunciation hints. */
export class CellText implements XmlHandler {
  private value = '';
  private isWanted = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
    this.isWanted = name === 'v' || (name === 't' && !this.isPhonetic);
  }

  text(text: string): void {
    if (!this.isWanted) return;
    this.value += text;
    if (this.value.length > MAX_RECORD_BYTES) throw tooLong('a cell');
  }

  close(name: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    this.isWanted = false;
  }

  take(): string {
    const { value } = this;
    this.value = '';
    // XML reads every literal line end as LF, which is why a real CR is written `_x000D_`.
    const text = value.includes('\r') ? value.replaceAll('\r\n', '\n') : value;
    return text.includes('_x')
      ? text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
      : text;
  }
}

export async function readSharedStrings(xml: Blocks): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  let bytes = 0;
  await parseXml(xml, {
    open: (name) => cell.open(name),
    text: (text) => cell.text(text),
    close(name) {
      cell.close(name);
      if (name !== 'si') return;
      // Copy the string: V8 would otherwise keep the whole slice of XML that it was cut from in memory.
      const copy = Buffer.from(cell.take());
      bytes += copy.length;
      strings.push(copy.toString());
      if (strings.length > MAX_SHARED_STRINGS || bytes > MAX_SHARED_STRING_BYTES) {
        const limit = `${countText(MAX_SHARED_STRINGS)} distinct texts or ${sizeText(MAX_SHARED_STRING_BYTES)} of them`;
        throw new Unreadable('too_many_distinct_texts', `it holds more than ${limit}. Save its sheets as CSV.`);
      }
    },
  });
  return strings;
}
