import { printable } from '../../common/text.js';

const STAGES: Readonly<Record<string, string>> = {
  upload: 'Uploading, in MiB',
  queued: 'Waiting for the refresh',
  bronze: 'Reading files into bronze',
  prepare: 'Preparing',
  plan: 'Planning',
  silver: 'Cleaning into silver',
  gold: 'Summing up gold',
  rules: 'Mining baskets',
  models: 'Training the models',
  tidy: 'Tidying up',
  'gold and rules': 'Summing up gold and mining baskets',
};

const CLEAR_LINE = '\r\x1b[K';

/** Shows progress on one line, which each call overwrites. Only a terminal gets it, so that logs stay free of it. */
export function showProgress(stage: string, done: number, total: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(`${CLEAR_LINE}${STAGES[stage] ?? stage}... ${total > 1 ? `${done}/${total}` : ''}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

export function tell(kind: 'error' | 'warning' | 'note', message: string): void {
  clearProgress();
  console.error(`${kind}: ${printable(message)}`);
}
