import { shellWord } from '../../common/text.js';
import { literals } from '../../lake/sql.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import { builtFiles, type Facts, type Summary, summarize } from '../../query/summary.js';
import { openReader } from './connect.js';
import type { Deployment } from './outputs.js';

/** What `run` would say on a laptop. */
export async function summaryOn(stack: Deployment, facts: Omit<Facts, 'notes'>): Promise<Summary> {
  const reader = await openReader(stack);
  const notes = await readNotes(reader, facts);
  const rebuild = `Run "rebuild --stack ${shellWord(stack.name)}"`;
  return summarize(reader, { ...facts, notes: notes.map((message) => ({ code: 'run_note', message })) }, rebuild);
}

/** The decisions of each run that built a part of the call. */
async function readNotes(reader: LakeReader, { runId, before, after }: Omit<Facts, 'notes'>): Promise<string[]> {
  const built = builtFiles(before, after);
  const runIds = new Set([runId, ...built.flatMap(({ loadedBy }) => loadedBy ?? [])]);
  const runs = await readRows<{ run_id: string; notes: string }>(
    reader,
    `SELECT run_id, notes FROM ops_runs WHERE run_id IN (${literals([...runIds])}) AND notes IS NOT NULL ORDER BY finished_at`,
  );
  // A run's notes end with the miner's. The summary has the last run's in its own place, and an earlier one's is past.
  const isAboutFile = (note: string): boolean => built.some(({ upload }) => note.startsWith(`${upload.name}: `));
  return runs.flatMap(({ run_id, notes }) =>
    notes.split('\n').filter((note) => (run_id === runId ? note !== after.mining?.note : isAboutFile(note))),
  );
}
