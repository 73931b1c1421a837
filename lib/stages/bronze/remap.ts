import { isDeepStrictEqual } from 'node:util';
import { RefusedFile } from '../../common/errors.js';
import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { literal } from '../../lake/sql.js';
import { isInLake, type LedgerFile } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import { recordRemapping } from '../../ledger/transitions/remap.js';
import { type Columns, headerScore, mapColumns } from '../../sources/columns.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { mergeObservations } from '../../sources/observations.js';
import type { Sample } from '../../sources/sample.js';
import { bronzeTable } from '../../tables/bronze.js';
import { type Evidence, gatherEvidence } from './evidence.js';
import { bronzeProjection } from './projection.js';
import { bronzeSample, sourceCells } from './read-back.js';
import { mayHoldIngestion, syncBronze } from './sync.js';

/**
 * Writes anew, from bronze alone, the rows of each file whose columns the `columns` setting now maps otherwise, and marks
 * all of silver to be built again.
 *
 * @param options With `all`, every file is mapped again under the current rules, whether or not a setting changed.
 * @returns What the user should know.
 */
export async function remapFiles(
  lake: Lake,
  settings: Settings,
  options: { readonly all?: boolean } = {},
): Promise<Notice[]> {
  const ledger = await readLedger(lake.store);
  const isNewSetting = !isDeepStrictEqual(ledger.settings?.columns ?? {}, settings.columns);
  const stale = ledger.files.filter(
    (file) => isInLake(file) && (options.all || !isDeepStrictEqual(file.mappedBy, settings.columns)),
  );
  const notes: Notice[] = [];
  for (const file of stale) {
    const columns = mappingOf(file, settings, await bronzeSample(lake, file));
    if (columns === undefined || isDeepStrictEqual(columns, file.columns)) continue;
    if (!isRecoverable(file, columns, settings)) {
      const why = 'needs personal data that bronze does not hold. Retract the file and load it again.';
      if (isNewSetting)
        notes.push({ code: 'mapping_kept', message: `${file.upload.name} keeps its columns: the new mapping ${why}` });
      continue;
    }
    await remap(lake, file, columns, settings);
    notes.push({
      code: 'mapping_changed',
      file: file.upload.name,
      message: 'its columns are mapped anew, so silver and gold are rebuilt from bronze.',
    });
  }
  return notes;
}

/** Undefined where the setting is for other files, and leaves this one without a needed column. */
function mappingOf(
  { columns: { names, layout }, upload }: LedgerFile,
  { columns: hand }: Settings,
  sample: Sample,
): Columns | undefined {
  if (headerScore(names, hand) !== Number.POSITIVE_INFINITY) return undefined;
  try {
    const columns = mapColumns(upload.name, names, hand, sample);
    return layoutNamed(columns.layout).feed === layoutNamed(layout).feed ? { ...columns, names } : undefined;
  } catch (error) {
    if (error instanceof RefusedFile) return undefined;
    throw error;
  }
}

function isRecoverable({ withheld, columns: before }: LedgerFile, after: Columns, { pseudonymize }: Settings): boolean {
  const isCustomerMoved = before.fields.customer_id !== after.fields.customer_id;
  return (
    !Object.values(after.fields).some((position) => withheld.includes(position)) && !(pseudonymize && isCustomerMoved)
  );
}

async function remap(lake: Lake, file: LedgerFile, columns: Columns, settings: Settings): Promise<void> {
  const table = bronzeTable(layoutNamed(columns.layout).feed);
  const ingestedAt = new Date(Math.max(Date.now(), Date.parse(file.ingestedAt) + 1)).toISOString();
  const cells = sourceCells(file.columns);
  const projection = bronzeProjection(columns, file.withheld, [{ name: file.upload.name, id: file.id, ingestedAt }]);
  const staged: DataFile[] = [];
  const evidence: Evidence[] = [];
  const mayHoldRows = mayHoldIngestion(table);
  for (const old of (await liveFiles(lake, table)).filter((data) => mayHoldRows(data, file))) {
    await lake.engine.session(async (sql) => {
      const source = `
        SELECT _line AS line, _fault AS fault, _raw AS raw, _digest AS digest, ${cells.join(', ')}
        FROM ${await scanFiles(lake.store, sql, table, [old])} WHERE _file_id = ${literal(file.id)}`;
      const written = await writeRows(lake.store, sql, table, `SELECT ${projection} FROM (${source})`);
      staged.push(...written);
      if (written.length === 0) return;
      const [found] = await gatherEvidence(sql, {
        scan: await scanFiles(lake.store, sql, table, written),
        columns,
        ids: [file.id],
        statuses: settings.statuses,
      });
      if (found) evidence.push(found);
    });
  }

  await recordRemapping(lake.store, file.id, {
    ingestedAt,
    columns,
    mappedBy: settings.columns,
    staged,
    spans: evidence.map(({ span }) => span),
    clues: mergeObservations(evidence.map(({ clues }) => clues)),
  });
  await syncBronze(lake);
}
