import { literals } from '../../../lake/sql.js';
import { clutterReason } from '../../../sources/clutter-rows.js';
import { type Columns, traitsOf } from '../../../sources/columns.js';
import { layoutNamed } from '../../../sources/layouts/index.js';
import { requiredGroups } from '../../../sources/required-fields.js';
import { asStatusMeaning, asWords, type StatusColumn, type StatusSetting } from '../../../sources/values/statuses.js';
import { asId, asText, isMangledId } from '../../../sources/values/text.js';
import { kindOf } from './readings.js';

const STATUS_FIELDS: Readonly<Record<string, StatusColumn>> = {
  order_status: 'status',
  line_status: 'status',
  line_type: 'type',
  is_void: 'void',
};

/** A query for the rows that lack a required field, whatever the file's conventions turn out to be. */
export function unreadableRows(bronze: string, columns: Columns, statuses: StatusSetting): string {
  const groups = groupsOfEveryRow(columns);
  const firstBadField = groups.map(
    (group) => `WHEN ${group.map((field) => isMissing(columns, field)).join(' AND ')} THEN '${group[0]}'`,
  );
  const names = literals(columns.names.map((name) => name.toLowerCase()));
  const headerCells = groups.map(([field]) => `CAST(lower(trim(${field})) IN (${names}) AS INTEGER)`);
  const badText = groups.map(([field]) => `WHEN '${field}' THEN ${field}`);
  return `
    SELECT
      file,
      CASE
        WHEN ${clutterReason(columns, (field) => field)} IS NOT NULL THEN 'clutter'
        WHEN list_sum([${headerCells.join(', ')}]) >= 3 THEN 'header'
        ${setAsideCases(columns, statuses).join(' ')}
        ELSE 'unreadable:' || bad_field
      END,
      1, _line, coalesce(CASE bad_field ${badText.join(' ')} END, _raw, '')
    FROM (SELECT *, CASE WHEN _fault IS NOT NULL THEN 'row' ${firstBadField.join(' ')} END AS bad_field FROM ${bronze})
    WHERE bad_field IS NOT NULL`;
}

/** In master data, one of several attributes shows what a file is, but a single row may lack them all. */
function groupsOfEveryRow(columns: Columns): string[][] {
  const { feed } = layoutNamed(columns.layout);
  const optional = feed.key ? feed.needs.filter((group) => group.length > 1).flat() : [];
  return requiredGroups(columns).filter((group) => !group.some((field) => optional.includes(field)));
}

function isMissing(columns: Columns, field: string): string {
  const kind = kindOf(columns, field);
  if (kind === 'text' || kind === 'label' || kind === 'code') return `${asText(field)} IS NULL`;
  if (kind === 'id') return `(${asId(field)} IS NULL OR ${isMangledId(field)})`;
  const readings = kind === 'time' ? 'times' : 'numbers';
  const isUnreadable = `${field} IN (SELECT text FROM ${readings} WHERE field = '${field}' AND is_unreadable AND text IS NOT NULL)`;
  return traitsOf(columns).orderFields?.includes(field) ? isUnreadable : `(${field} IS NULL OR ${isUnreadable})`;
}

/** A cancelled row, a fee or a payout may lack ids, quantities and prices. Silver sets it aside for what it is. */
function setAsideCases({ fields }: Columns, statuses: StatusSetting): string[] {
  return Object.entries(STATUS_FIELDS)
    .filter(([field]) => field in fields)
    .map(([field, column]) => asStatusMeaning(asWords(field), column, statuses))
    .map((meaning) => `WHEN ${meaning} IN ('cancelled', 'not_a_sale') THEN NULL`);
}
