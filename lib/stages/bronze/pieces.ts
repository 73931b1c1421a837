import type { Chunk } from '../../formats/chunks.js';
import type { Storage } from '../../lake/ports.js';
import { getInspection, getSettlement, type InspectedFile, type Inspection, type SettledFile } from './job.js';

/** One chunk of a job, with all that is needed to convert it. */
export interface Piece {
  readonly job: string;
  readonly index: number;
  readonly inspection: Inspection;
  readonly file: InspectedFile;
  readonly settled: SettledFile;
  readonly chunk: Chunk;
}

export async function piecesOf(lake: Storage, job: string): Promise<Piece[]> {
  const [inspection, settlement] = await Promise.all([getInspection(lake, job), getSettlement(lake, job)]);
  return settlement
    .flatMap((settled, at) =>
      settled.chunks.map((chunk) => ({ file: inspection.files[at] as InspectedFile, settled, chunk })),
    )
    .map((piece, index) => ({ ...piece, job, index, inspection }));
}

/** Whether a piece is a whole file that fills at most a quarter of a chunk. */
export function isSmall({ file }: Piece): boolean {
  return file.text.bytes <= file.chunkBytes / 4;
}

/**
 * Packs small files that are laid out alike into groups of a chunk's size. A statement costs as much as thousands of
 * rows, and so does each bronze file that silver has to open. Files with equal content are never grouped, since
 * the rows of a group are told apart by the hash of their file's content.
 */
export function groupsOf(pieces: readonly Piece[]): Piece[][] {
  const copies = new Map<string, number>();
  for (const { settled } of pieces) copies.set(settled.id, (copies.get(settled.id) ?? 0) + 1);
  const groups: Piece[][] = [];
  const open = new Map<string, { group: Piece[]; room: number }>();
  for (const piece of pieces) {
    const { columns, dialect, withheld, isGenerated, chunkBytes, text } = piece.file;
    const kind = JSON.stringify(
      copies.get(piece.settled.id) === 1 ? [columns, dialect, withheld, isGenerated] : [piece.job, piece.index],
    );
    let last = open.get(kind);
    if (!last || last.room < text.bytes) {
      last = { group: [], room: chunkBytes };
      open.set(kind, last);
      groups.push(last.group);
    }
    last.group.push(piece);
    last.room -= text.bytes;
  }
  return groups;
}
