import { inParallel } from '../../common/parallel.js';
import { putDocument } from '../../lake/documents.js';
import { scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { bronzeTable } from '../../tables/bronze.js';
import { stageText } from './chunk-text.js';
import { prepareHmac } from './customer-key.js';
import { withoutForgotten } from './erasure.js';
import { gatherEvidence } from './evidence.js';
import type { Conversion } from './job.js';
import { type Piece, piecesOf } from './pieces.js';
import { mayHaveDigests, withoutPersonalData } from './privacy.js';
import { bronzeProjection, constantsOf, rescuedPositions } from './projection.js';

/** Writes one chunk as a bronze file, not yet committed, and reports its evidence on dates and numbers. */
export async function convertChunk(lake: Lake, job: string, index: number): Promise<void> {
  const piece = (await piecesOf(lake, job))[index];
  if (!piece) throw new Error(`${job} has no chunk ${index}`);
  await convertPieces(lake, [piece]);
}

/** Converts one chunk, or a group of small files, which then share one bronze file. */
export async function convertPieces(lake: Lake, pieces: readonly Piece[]): Promise<void> {
  const conversions = await lake.engine.session((sql) => convert(lake, sql, pieces));
  await inParallel(pieces.entries(), ([part, { job, index }]) =>
    putDocument(lake.store, `${job}converted/${index}.json`, conversions[part]),
  );
}

async function convert(lake: Lake, sql: SqlSession, pieces: readonly Piece[]): Promise<Conversion[]> {
  const { source: text, reports, isRegular, hasAtSign } = await stageText(lake, pieces, sql.tempPath());
  const rows = reports.reduce((sum, report) => sum + report.rows, 0);
  if (rows === 0) return reports.map((report) => ({ ...report, files: [] }));

  const { file, inspection, index } = pieces[0] as Piece;
  const { settings, salt } = inspection;
  const table = bronzeTable(layoutNamed(file.columns.layout).feed);
  const hmac = settings.pseudonymize ? await prepareHmac(lake, sql) : undefined;
  const privacy = { withheld: file.withheld, kept: settings.keepPersonal, salt, hmac, hasAtSign };
  const source = withoutPersonalData(text, file.columns, privacy);
  const origins = pieces.map((piece) => ({
    name: piece.file.upload.name,
    id: piece.settled.id,
    ingestedAt: piece.inspection.startedAt,
  }));
  const projection = bronzeProjection(file.columns, file.withheld, origins, !isRegular);
  const present = [...Object.keys(file.columns.fields), '_rescued', ...(isRegular ? [] : ['_raw'])];
  const query = withoutForgotten(`SELECT ${projection} FROM ${source}`, present, inspection.erasures);
  const absent = [
    ...(rescuedPositions(file.columns, file.withheld).length > 0 ? [] : ['_rescued']),
    ...(mayHaveDigests(file.columns, privacy) ? [] : ['_digest']),
  ];
  const files = await writeRows(lake.store, sql, table, query, { constants: constantsOf(origins), absent });
  if (files[0]?.rows !== rows) throw new Error(`Chunk ${index} has ${rows} rows, but ${files[0]?.rows} were written`);
  const ids = origins.map(({ id }) => id);
  const scan = await scanFiles(lake.store, sql, table, files);
  const evidence = await gatherEvidence(sql, { scan, rows, columns: file.columns, ids, statuses: settings.statuses });
  return reports.map((report, part) => ({ ...report, files: report.rows > 0 ? files : [], evidence: evidence[part] }));
}
