import type { Projection } from '../../lake/iceberg/parquet.js';
import { literal } from '../../lake/sql.js';
import { type Columns, unmapped } from '../../sources/columns.js';

export const sourceColumn = (position: number): string => `c${position}`;

/** A split date is joined. A day that is read back from bronze has been joined before, so only its last part counts. */
function cellOf({ traits }: Columns, field: string, position: number): string {
  if (field !== 'ordered_at' || !traits?.dateParts) return sourceColumn(position);
  const [year, month, day] = [traits.dateParts.year, traits.dateParts.month, position].map(
    (part) => `trim(${sourceColumn(part)})`,
  );
  return `${year} || '-' || ${month} || '-' || regexp_extract(${day}, '[^-]*$')`;
}

export interface Origin {
  readonly name: string;
  readonly id: string;
  readonly ingestedAt: string;
}

export function rescuedPositions(columns: Columns, withheld: readonly number[]): number[] {
  return unmapped(columns).filter((position) => !withheld.includes(position));
}

/** The columns that say where a row came from, if they are the same in all the rows. */
export function constantsOf([only, another]: readonly Origin[]): NonNullable<Projection['constants']> {
  if (!only || another) return {};
  return { _source_file: only.name, _file_id: only.id, _ingested_at: new Date(only.ingestedAt) };
}

/**
 * The select list that makes a bronze row of a relation with `line`, `fault`, `raw`, `digest` and the source's columns.
 * With several origins, `part` says which one a row has. Columns that can only be null are left out.
 */
export function bronzeProjection(
  columns: Columns,
  withheld: readonly number[],
  origins: readonly Origin[],
  mayHaveFaults = true,
): string {
  const ofOrigin = (value: (origin: Origin) => string): string =>
    origins.length === 1
      ? origins.map(value).join()
      : `[${origins.map(value).join(', ')}][coalesce(CAST(part AS INTEGER), 0) + 1]`;
  const mapped = Object.entries(columns.fields).map(
    ([field, position]) => `${cellOf(columns, field, position)} AS ${field}`,
  );
  const pairs = rescuedPositions(columns, withheld).map(
    (position) => `${literal(columns.names[position] ?? '')}, ${sourceColumn(position)}`,
  );
  const rescued = pairs.length === 0 ? 'NULL' : `CASE WHEN fault IS NULL THEN json_object(${pairs.join(', ')}) END`;
  return [
    `${ofOrigin(({ name }) => literal(name))} AS _source_file`,
    `${ofOrigin(({ id }) => literal(id))} AS _file_id`,
    'line AS _line',
    `${ofOrigin(({ ingestedAt }) => `CAST(${literal(ingestedAt)} AS TIMESTAMP)`)} AS _ingested_at`,
    `CAST(${rescued} AS VARCHAR) AS _rescued`,
    ...(mayHaveFaults ? ['fault AS _fault', 'raw AS _raw'] : []),
    'digest AS _digest',
    ...mapped,
  ].join(', ');
}
