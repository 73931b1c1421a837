import type { Notice } from '../../common/notice.js';
import { getNumbered } from '../../lake/documents.js';
import type { Storage } from '../../lake/ports.js';
import type { Candidate } from '../../ledger/transitions/admit.js';
import { isRowNumber, quoted, unmapped } from '../../sources/columns.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { mergeObservations } from '../../sources/observations.js';
import { swappedDates, whyUnfit } from './fitness.js';
import { type Conversion, getInspection, getSettlement, type InspectedFile, type SettledFile } from './job.js';

/** Joins what the chunks of a job reported into one entry for each file. */
export async function assemble(lake: Storage, job: string): Promise<Candidate[]> {
  const [inspection, settlement] = await Promise.all([getInspection(lake, job), getSettlement(lake, job)]);
  const { fingerprint, keyCheck, startedAt } = inspection;
  const count = settlement.reduce((sum, { chunks }) => sum + chunks.length, 0);
  const remaining = await getNumbered<Conversion>(lake.store, `${job}converted/`, count);

  const read = inspection.files.map((inspected, index): Candidate => {
    const { upload, columns, containers, dialect } = inspected;
    const { id, encoding, warnings, chunks, refusal } = settlement[index] as SettledFile;
    const conversions = remaining.splice(0, chunks.length);
    const staged = conversions.flatMap(({ files }) => files);
    const findings = {
      rows: conversions.reduce((sum, { rows }) => sum + rows, 0),
      spans: conversions.flatMap(({ evidence }) => evidence?.span ?? []),
      clues: mergeObservations(conversions.map(({ evidence }) => evidence?.clues ?? {})),
    };
    const truncatedAtLine = conversions.find((conversion) => conversion.truncatedAtLine !== undefined)?.truncatedAtLine;
    const unfitness =
      refusal ?? whyUnfit({ ...findings, columns, delimiter: dialect.delimiter, truncatedAtLine }, inspected.settings);
    return {
      upload,
      fingerprint,
      keyCheck,
      code: unfitness?.code,
      reason: unfitness?.reason,
      file: {
        id,
        upload,
        status: 'waiting',
        job: `${job}${index}`,
        ingestedAt: startedAt,
        ingestSeconds: (Date.now() - Date.parse(startedAt)) / 1000,
        containers,
        encoding,
        delimiter: dialect.delimiter,
        headerLine: inspected.headerLine,
        columns,
        mappedBy: inspected.settings.columns,
        reasons: inspected.reasons,
        withheld: inspected.withheld,
        ...findings,
        decisions: {},
        warnings: [...inspected.notes, ...warnings, ...unmappedWarning(inspected), ...swappedDates(findings.clues)],
        staged,
        outcomes: {},
        ...(inspection.erasures.length > 0 && { erasuresApplied: inspection.erasures.length }),
      },
    };
  });
  return [...read, ...inspection.refused.map((refusal) => ({ ...refusal, fingerprint, keyCheck }))];
}

function unmappedWarning({ columns, withheld }: InspectedFile): Notice[] {
  const dateParts = Object.values(columns.traits?.dateParts ?? {});
  const names = unmapped(columns)
    .filter((position) => !withheld.includes(position) && !dateParts.includes(position))
    .map((position) => columns.names[position] ?? '')
    .filter((name) => !isRowNumber(name) && !layoutNamed(columns.layout).unused?.test(name));
  return names.length === 0
    ? []
    : [
        {
          code: 'unmapped_columns',
          message: `nothing maps ${quoted(names)}. The values are kept in bronze, under _rescued.`,
        },
      ];
}
