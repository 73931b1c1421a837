import { contentId, cutRanges, rangeAt, settleChunks, settleEncoding } from '../../formats/chunks.js';
import { MAX_RECORD_BYTES } from '../../formats/records.js';
import { type Survey, surveyChunk } from '../../formats/survey.js';
import { getNumbered, putDocument } from '../../lake/documents.js';
import type { Storage } from '../../lake/ports.js';
import { checkKey } from '../../ledger/key-check.js';
import { isInLake } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import type { Inspected } from './inspect.js';
import { getInspection, type InspectedFile, locate, readWindow, type SettledFile } from './job.js';

/** Reports one chunk's hashes, lines, quote state and evidence on the encoding. */
export async function surveyFileChunk(lake: Storage, job: string, index: number): Promise<void> {
  const { files } = await getInspection(lake, job);
  const place = locate(
    files.map(({ chunks }) => chunks),
    index,
  );
  const file = files[place.file] as InspectedFile;
  const window = await readWindow(lake, file, rangeAt(place.chunk, file.text.bytes, file.chunkBytes));
  await putDocument(
    lake.store,
    `${job}surveyed/${index}.json`,
    await surveyChunk(window, file.dialect, file.bodyStart),
  );
}

/** Settles each file's id, encoding and record boundaries. A file that the lake already has gets no chunks to convert. */
export async function settleFile(lake: Storage, job: string): Promise<Inspected> {
  const { files, settings, keyCheck } = await getInspection(lake, job);
  const surveys = await getNumbered<Survey>(
    lake.store,
    `${job}surveyed/`,
    files.reduce((sum, { chunks }) => sum + chunks, 0),
  );
  const ledger = await readLedger(lake.store);
  checkKey(ledger, keyCheck);
  const known = new Set(ledger.files.filter(isInLake).map(({ id }) => id));
  const settlement = files.map((file) => settle(file, surveys.splice(0, file.chunks), settings.encoding, known));
  await putDocument(lake.store, `${job}settlement.json`, settlement);
  return { job, chunks: settlement.reduce((sum, { chunks }) => sum + chunks.length, 0) };
}

function settle(
  file: InspectedFile,
  surveys: readonly Survey[],
  codePage: string,
  known: ReadonlySet<string>,
): SettledFile {
  const id = contentId(surveys);
  const settled = {
    id,
    ...settleEncoding(surveys, { isUtf8: file.hasMark, codePage, lineOffset: file.lineOffset }),
    chunks: [],
  };
  const longLineAt = surveys.find((survey) => survey.longLineAt !== undefined)?.longLineAt;
  if (longLineAt !== undefined) {
    const limit = `${MAX_RECORD_BYTES / 2 ** 20} MiB`;
    return {
      ...settled,
      refusal: {
        code: 'line_too_long',
        reason: `the line at byte ${longLineAt} is longer than ${limit}, so the file is damaged or not a table. Export it again.`,
      },
    };
  }
  if (known.has(id)) return settled;
  const ranges = cutRanges(file.text.bytes, file.chunkBytes);
  return { ...settled, chunks: settleChunks(ranges, surveys, file.bodyStart, 1 + file.lineOffset) };
}
