import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { basketlake, type Measurement, medianRun, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';

/** Online Retail as one file, and as a file for each of its 305 days. */
export function daily(work: Workspace): object {
  const bytes = work.unzipped('online-retail/online-retail.csv.gz');
  const [header = '', ...lines] = bytes.toString('latin1').trimEnd().split('\r\n');
  const days = new Map<string, string[]>();
  for (const line of lines) {
    const [, month = '', day = '', year] = /,(\d+)\/(\d+)\/(\d{4}) /.exec(line) ?? [];
    const name = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}.csv`;
    if (!days.has(name)) days.set(name, [header]);
    days.get(name)?.push(line);
  }
  const file = work.path('online-retail.csv');
  const folder = work.fresh('days');
  writeFileSync(file, bytes);
  mkdirSync(folder);
  for (const [name, rows] of days) writeFileSync(join(folder, name), `${rows.join('\r\n')}\r\n`, 'latin1');

  const run = (path: string): Measurement => basketlake('run', path, '--json', '--lake', work.fresh('lake'));
  const rounds = Array.from({ length: 3 }, () => ({ one: run(file), many: run(folder) }));
  const one = medianRun(rounds.map((round) => round.one));
  const many = medianRun(rounds.map((round) => round.many));
  const answers = ({ stdout }: Measurement): unknown[] =>
    ['sales', 'returns', 'totals', 'rules'].map((key) => JSON.parse(stdout)[key]);
  if (!isDeepStrictEqual(answers(one), answers(many))) throw new Error('The days and the whole file disagree');
  return {
    'one file': { seconds: rounded(one.seconds) },
    [`${days.size} files`]: { seconds: rounded(many.seconds), 'times one file': rounded(many.seconds / one.seconds) },
  };
}
