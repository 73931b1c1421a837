import { noticeText } from '../../common/notice.js';
import { counted, grouped, printable } from '../../common/text.js';
import type { Status } from '../../query/status.js';
import { agrees, describeCheck } from '../../tables/ops/describe-check.js';
import { agreementLines, countGrid, setAsideLines } from './accounts.js';
import { grid, indented, paragraphs } from './grid.js';
import { abridged } from './messages.js';

const text = (name: string): { name: string } => ({ name });
const figure = (name: string): { name: string; isNumeric: true } => ({ name, isNumeric: true });
const count = (value: number | null): string => (value === null ? '' : grouped(value));

const DISAGREEMENTS_SHOWN = 10;

export function statusText(status: Status): string {
  // The totals that disagree have a section of their own, which covers all files and not only those listed.
  const messages = abridged(status.messages.filter(({ code }) => code !== 'totals_disagree'));
  return paragraphs([
    fileLines(status),
    section('Set aside in the whole lake', countGrid(status.set_aside.flatMap(setAsideLines))),
    section("Checks against the files' own totals", indented(checkLines(status))),
    section('Latest runs', indented(runGrid(status))),
    section('To know', indented(messages.map(noticeText).map(printable))),
  ]);
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [heading, ...lines];
}

function fileLines({ counts, files, policy }: Status): string[] {
  const tally = Object.entries(counts).map(([status, files]) => `${grouped(files)} ${status}`);
  const columns = [
    ...['file', 'status', 'uploaded (UTC)'].map(text),
    ...['rows', 'sales', 'returns', 'other', 'set aside'].map(figure),
  ];
  const rows = files.map((file) => [
    file.source_file,
    file.status,
    file.uploaded_at.slice(0, 19),
    ...[file.bronze_rows, file.sales_rows, file.return_rows, file.other_rows, file.rejected_rows].map(count),
  ]);
  return [
    `Files: ${tally.join(', ') || 'none'}${policy ? `. Policy: ${policy}` : ''}.`,
    ...indented(grid(columns, rows)),
  ];
}

function checkLines({ checks, files }: Status): string[] {
  const disagreements = checks.filter((check) => !agrees(check));
  const more = disagreements.length - DISAGREEMENTS_SHOWN;
  return [
    ...agreementLines(checks, files.length === 1 ? files[0]?.source_file : undefined),
    ...disagreements
      .slice(0, DISAGREEMENTS_SHOWN)
      .map((check) => printable(`${check.source_file}: ${describeCheck(check)}.`)),
    ...(more > 0 ? [`ops_checks has ${counted(more, 'more difference')}.`] : []),
  ];
}

function runGrid({ runs }: Status): string[] {
  return grid(
    [...['run', 'status', 'finished (UTC)'].map(text), ...['seconds', 'files', 'rules'].map(figure)],
    runs.map((run) => [
      run.run_id,
      run.status,
      run.finished_at.slice(0, 19),
      run.seconds.toFixed(1),
      count(run.files_loaded),
      count(run.rules),
    ]),
  );
}
