import { grouped, printable } from '../../common/text.js';
import type { Status } from '../../query/status.js';
import { grid, indented } from './grid.js';

const text = (name: string): { name: string } => ({ name });
const figure = (name: string): { name: string; isNumeric: true } => ({ name, isNumeric: true });
const count = (value: number | null): string => (value === null ? '' : grouped(value));

export function statusText({ counts, files, runs, policy }: Status): string {
  const tally = Object.entries(counts).map(([status, files]) => `${grouped(files)} ${status}`);
  const attention = [
    ...files.flatMap(({ source_file, message }) => message?.split('\n').map((line) => `${source_file}: ${line}`) ?? []),
    ...(runs[0]?.error ? [`The last run failed: ${runs[0].error}`] : []),
  ];
  const fileGrid = grid(
    [
      text('file'),
      text('status'),
      text('uploaded (UTC)'),
      ...['rows', 'sales', 'returns', 'other', 'set aside'].map(figure),
    ],
    files.map((file) => [
      file.source_file,
      file.status,
      file.uploaded_at.slice(0, 19),
      ...[file.bronze_rows, file.sales_rows, file.return_rows, file.other_rows, file.rejected_rows].map(count),
    ]),
  );
  const runGrid = grid(
    [text('run'), text('status'), text('finished (UTC)'), ...['seconds', 'files', 'rules'].map(figure)],
    runs.map((run) => [
      run.run_id,
      run.status,
      run.finished_at.slice(0, 19),
      run.seconds.toFixed(1),
      count(run.files_loaded),
      count(run.rules),
    ]),
  );
  return [
    `Files: ${tally.join(', ') || 'none'}${policy ? `. Policy: ${policy}` : ''}.`,
    ...indented(fileGrid),
    '',
    'Latest runs',
    ...indented(runGrid),
    ...(attention.length > 0 ? ['', 'To know', ...indented(attention.map(printable))] : []),
  ].join('\n');
}
