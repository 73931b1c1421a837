import type { Notice } from '../../../common/notice.js';
import { Budget } from '../../../formats/containers/budget.js';
import type { Blocks, Bytes } from '../../../formats/containers/bytes.js';
import type { Lake, ObjectRef } from '../../../lake/ports.js';

export interface Part {
  /** The zip member's path or the sheet's name. It is empty if the upload has only this part. */
  readonly member: string;
  /** Plain ASCII-compatible text is not copied: it stays in `landing`. */
  readonly text: ObjectRef & { readonly from: 'landing' | 'store'; readonly bytes: number };
  /** Outermost first, such as `['zip', 'xlsx']`. Empty for plain text. */
  readonly containers: readonly string[];
  /**
   * True if the text was converted from another format. It is then comma-separated RFC 4180 in UTF-8, with every row as wide
   * as the header and on one physical line: line ends inside a cell are `CELL_LF` and `CELL_CR`.
   */
  readonly isGenerated: boolean;
  /** Add this to a line number of `text` to get the number of the source's line, record or row. */
  readonly lineOffset: number;
  /** What the user should know about how the part was read. */
  readonly notes: readonly Notice[];
}

export type HeaderTest = (cells: readonly string[]) => boolean;

export interface Unpacked {
  readonly parts: readonly Part[];
  readonly refused: readonly { member: string; code: string; reason: string }[];
}

/** An upload, or something found inside it, whose format is not yet known. */
export type Source = Pick<Part, 'member' | 'text' | 'containers'>;

/** A part that was converted to CSV. Its header line is not in the source, so the first record is line 1. */
export function generatedPart(source: Source, format: string, text: Part['text']): Part {
  const containers = [...source.containers, format];
  return { member: source.member, text, containers, isGenerated: true, lineOffset: -1, notes: [] };
}

export function memberPath(source: Source, name: string): string {
  return source.member ? `${source.member}/${name}` : name;
}

/** The scratch folder in which one upload is unpacked. Copies are numbered, so a name from a file never becomes a key. */
export class Workspace {
  readonly budget: Budget;
  private copies = 0;

  constructor(
    readonly lake: Lake,
    private readonly folder: string,
    uploadBytes: number,
    readonly isHeader: HeaderTest,
    readonly isTable: HeaderTest,
  ) {
    this.budget = new Budget(uploadBytes);
  }

  open(text: Part['text']): Bytes {
    const reader = this.lake[text.from];
    return {
      size: text.bytes,
      read: (start, end) => reader.read(text, start, end),
      async *blocks() {
        yield* await reader.stream(text);
      },
    };
  }

  async save(blocks: Blocks): Promise<Part['text']> {
    const key = `${this.folder.replace(/\/$/, '')}/${++this.copies}`;
    let bytes = 0;
    async function* measured(allowed: Blocks): Blocks {
      for await (const block of allowed) {
        bytes += block.length;
        yield block;
      }
    }
    await this.lake.store.put(key, measured(this.budget.spend(blocks)));
    return { from: 'store', key, bytes };
  }
}
