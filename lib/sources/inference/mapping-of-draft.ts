import type { Notice } from '../../common/notice.js';
import { type Columns, isRowNumber } from '../columns.js';
import type { Traits } from '../feed.js';
import { Header, type LayoutMatch } from '../layout-match.js';
import type { Sample } from '../sample.js';
import type { DecimalMark } from '../values/numbers.js';
import { ownDecimalMarks } from './amounts/amounts.js';
import { Column } from './column.js';
import { Draft } from './draft.js';

export interface Mapping {
  readonly columns: Columns;
  /** By field, why it has its column. */
  readonly reasons: Readonly<Record<string, string>>;
  /** The assumptions that the user should know of. */
  readonly notices: readonly Notice[];
}

const reasonFor = ({ layout, byHand }: LayoutMatch, field: string): string =>
  byHand.includes(field) ? 'by the "columns" setting' : `by the ${layout.name} layout`;

/** The starting point of inference: the sample's columns, with the fields that are given. */
export function draftOf(
  match: LayoutMatch,
  names: readonly string[],
  sample: Sample,
  decimalMark: DecimalMark | undefined,
): Draft {
  const given = Object.values(match.fields);
  const isUsable = (name: string, position: number): boolean =>
    given.includes(position) || !(isRowNumber(name) || match.layout.unused?.test(name));
  const columns = names.flatMap((name, position) =>
    isUsable(name, position)
      ? new Column(
          position,
          name,
          sample.map((row) => row[position] ?? ''),
        )
      : [],
  );
  const shown = columns.find((column) => column.says('price', 'total', 'amount') && column.ownMark)?.ownMark;
  for (const column of columns) column.defaultMark = shown ?? decimalMark ?? '.';
  const draft = new Draft(columns, sample.length, new Set(match.closed));
  for (const [field, position] of Object.entries(match.fields)) {
    const column = columns.find((other) => other.position === position);
    if (column) draft.assignments.set(field, { column, basis: 'given', reason: reasonFor(match, field) });
  }
  return draft;
}

function sampledTraits({ layout }: LayoutMatch, names: readonly string[], sample: Sample): Traits {
  const column = (name: string): string[] => {
    const [position] = new Header(names).find([name]);
    return position === undefined ? [] : sample.map((row) => row[position] ?? '');
  };
  return layout.traitsFrom?.(column) ?? {};
}

/** The fields come in the feed's order, and empty parts are left out, so that equal mappings are equal as JSON. */
function columnsOf(match: LayoutMatch, names: readonly string[], traits: Traits): Columns {
  const fields = Object.keys(match.layout.feed.fields).flatMap((field): [string, number][] => {
    const position = match.fields[field];
    return position === undefined ? [] : [[field, position]];
  });
  const known = Object.entries(traits)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    layout: match.layout.name,
    names,
    fields: Object.fromEntries(fields),
    ...(known.length > 0 && { traits: Object.fromEntries(known) }),
  };
}

function caveatOf({ layout: { caveat } }: LayoutMatch): Mapping['notices'] {
  return caveat ? [{ code: 'layout_caveat', message: caveat }] : [];
}

/** The mapping of a file for which nothing is inferred. */
export function asListed(match: LayoutMatch, names: readonly string[], sample: Sample): Mapping {
  // A layout's own headers need no reason each, which keeps the ledger small where there are many files.
  const reasons = Object.fromEntries(match.byHand.map((field) => [field, reasonFor(match, field)]));
  const marks = match.layout.decimalMarks ? undefined : ownDecimalMarks(draftOf(match, names, sample, undefined));
  const traits = { ...(marks && { decimalMarks: marks }), ...sampledTraits(match, names, sample) };
  return { columns: columnsOf(match, names, traits), reasons, notices: caveatOf(match) };
}

/** The mapping that a finished draft gives. The layout's traits come before the inferred ones. */
export function asInferred(match: LayoutMatch, names: readonly string[], draft: Draft, sample: Sample): Mapping {
  const assignments = [...draft.assignments];
  const fields = Object.fromEntries(assignments.map(([field, { column }]) => [field, column.position]));
  const inferred = Object.entries(draft.traits).filter(([name]) => !(name in match.layout));
  const traits = { ...Object.fromEntries(inferred), ...sampledTraits(match, names, sample) };
  const { likelyDiscountAs } = draft;
  const isLikelyNeeded = likelyDiscountAs && !draft.traits.discountAs && !match.layout.discountAs;
  return {
    columns: { ...columnsOf({ ...match, fields }, names, traits), ...(isLikelyNeeded && { likelyDiscountAs }) },
    reasons: Object.fromEntries(assignments.map(([field, { reason }]) => [field, reason])),
    notices: [...caveatOf(match), ...draft.notices],
  };
}
