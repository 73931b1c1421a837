import { RefusedFile } from '../common/errors.js';
import { withoutClutter } from './clutter-rows.js';
import { type Columns, distinctNames, type HandMapping, headerKey, quoted } from './columns.js';
import { cleanCell } from './inference/cell-values.js';
import { inferSales } from './inference/infer.js';
import { asInferred, asListed, draftOf, type Mapping } from './inference/mapping-of-draft.js';
import { chooseFeed } from './inference/other-feeds.js';
import { followPrecedent, type Precedent } from './inference/precedent.js';
import { doubtHandMapping, type FileContext, findProblem, isRowOfData, type Problem } from './inference/problems.js';
import {
  Header,
  handMappingFor,
  hasEverySalesHeader,
  type LayoutMatch,
  markedLayouts,
  matchLayout,
} from './layout-match.js';
import { generic } from './layouts/generic.js';
import { layoutNamed } from './layouts/index.js';
import { MAX_HEADERS_SHOWN, refusalText } from './refusal.js';
import { withoutRoundedIds } from './rounded-ids.js';
import { SAMPLE_ROWS, type Sample } from './sample.js';
import type { DecimalMark } from './values/numbers.js';
import type { StatusSetting } from './values/statuses.js';

export type { Mapping };

export interface FileToMap extends FileContext {
  /** The header's cells, as written. */
  readonly header: readonly string[];
  readonly sample: Sample;
  readonly precedent?: Precedent | undefined;
}

/** The settings that apply to the file. */
export interface MappingSettings {
  readonly columns: HandMapping;
  readonly decimalMark?: DecimalMark | undefined;
  readonly statuses: StatusSetting;
}

/** A complete layout uses the sample only to find empty columns and decimal marks, which a few rows are enough for. */
const SHORT_SAMPLE_ROWS = 200;

/** How many rows of a file are sampled. Undefined means a full sample, from which its columns are inferred. */
export function fixedSampleRows(header: readonly string[], hand: HandMapping): number | undefined {
  const [match] = markedLayouts(new Header(distinctNames(header)), hand);
  if (!match?.isFinal) return undefined;
  return match.layout.traitsFrom ? SAMPLE_ROWS : SHORT_SAMPLE_ROWS;
}

/** A proposal may uncover a further doubt, whose proposal is then added to it. */
const MAX_PROPOSALS = 4;

/**
 * Decides what each column of a file is. This is a pure function of the header, the sample and the settings.
 *
 * @throws RefusedFile where a needed column is missing or in doubt. Its message offers a config only if that config works.
 */
export function mapColumns(file: FileToMap, settings: MappingSettings): Mapping {
  const result = attempt(file, settings);
  if ('columns' in result) return result;
  const names = distinctNames(file.header);
  const conditions: string[] = [];
  let columns = handMappingFor(names, settings.columns);
  let next: Mapping | Problem = result;
  while (!('columns' in next) && next.proposal && conditions.length < MAX_PROPOSALS) {
    conditions.push(next.proposal.condition);
    columns = { ...columns, ...next.proposal.columns };
    next = attempt(file, { ...settings, columns });
  }
  const tried = 'columns' in next ? { columns, conditions } : undefined;
  throw new RefusedFile(file.name, result.code, refusalText(result, result.code === 'no_header' ? [] : names, tried));
}

function attempt(file: FileToMap, settings: MappingSettings): Mapping | Problem {
  const { sample, precedent } = file;
  const hand = settings.columns;
  const names = distinctNames(file.header);
  const firstRows = sample.slice(0, SHORT_SAMPLE_ROWS);
  const header = new Header(names, (position) => firstRows.every((row) => cleanCell(row[position] ?? '') === ''));
  const [marked] = markedLayouts(header, hand);
  if (marked?.isFinal) {
    return (
      impossibleByHand(marked, names, file, settings) ??
      withoutRoundedIds(asListed(marked, names, sample), sample, marked.byHand)
    );
  }
  if (!marked && isRowOfData(file.header)) {
    return {
      code: 'no_header',
      cause: 'its first row is data, not a header',
      advice: 'Add a line with the names of its columns above it.',
    };
  }

  const isSales = marked?.layout.feed.name === 'sales';
  const match = marked && isSales ? marked : matchLayout(generic, header, hand);
  const draft = draftOf(match, names, withoutClutter(sample, file.header), settings.decimalMark);
  inferSales(draft, settings.statuses);
  const wasSales = precedent !== undefined && layoutNamed(precedent.columns.layout).feed.name === 'sales';
  if (marked && !isSales) {
    const feed = chooseFeed(marked, { draft, hasEverySalesHeader: hasEverySalesHeader(header, hand), wasSales });
    if (feed === 'other') return ambiguousColumn(marked.fields, marked.byHand, file) ?? asListed(marked, names, sample);
    if (feed !== 'sales') return feed;
  }
  if (precedent && wasSales) followPrecedent(draft, precedent);
  doubtHandMapping(draft, match.byHand);
  const mapping = withoutRoundedIds(asInferred(match, names, draft, sample), sample, match.byHand);
  const byValues = [...draft.assignments].filter(([, { basis }]) => basis === 'values').map(([field]) => field);
  return (
    ambiguousColumn(mapping.columns.fields, [...match.byHand, ...byValues], file) ?? findProblem(draft, file) ?? mapping
  );
}

/** The setting is checked against the values in a complete layout too. */
function impossibleByHand(
  match: LayoutMatch,
  names: readonly string[],
  file: FileToMap,
  settings: MappingSettings,
): Problem | undefined {
  if (!match.byHand.includes('order_id')) return undefined;
  const problem = findProblem(draftOf(match, names, file.sample, settings.decimalMark), file);
  return problem?.code === 'impossible_mapping' ? problem : undefined;
}

/** Two columns with one name and different values could each be meant. A join often repeats a column unchanged. */
function ambiguousColumn(
  fields: Columns['fields'],
  settled: readonly string[],
  { header, sample }: FileToMap,
): Problem | undefined {
  const keys = header.map(headerKey);
  const names = distinctNames(header);
  for (const [field, position] of Object.entries(fields)) {
    const twins = [...keys.keys()].filter((at) => keys[at] !== '' && keys[at] === keys[position]);
    const areEqual = sample.length > 0 && sample.every((row) => twins.every((at) => row[at] === row[position]));
    if (twins.length < 2 || areEqual || settled.includes(field)) continue;
    return {
      code: 'ambiguous_columns',
      cause: `the columns ${quoted(
        twins.map((at) => header[at] ?? ''),
        MAX_HEADERS_SHOWN,
      )} could each be the ${field}`,
      proposal: { columns: { [field]: names[position] ?? '' }, condition: `column ${position + 1} is meant` },
      advice: 'Otherwise rename or remove all but one.',
    };
  }
  return undefined;
}
