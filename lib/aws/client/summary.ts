import type { Notice } from '../../common/notice.js';
import { shellWord } from '../../common/text.js';
import { literals } from '../../lake/sql.js';
import { builtFiles, type Facts } from '../../query/call-facts.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import { type Summary, summarize } from '../../query/summary.js';
import type { Caller } from './caller.js';
import { openReader } from './connect.js';
import type { Deployment } from './outputs.js';

interface RunNotes {
  readonly notes: string;
  /** Null where the stack runs a release that recorded no codes. */
  readonly notices: string | null;
}

/** The summary that `run` would give on a laptop. */
export async function summaryOn(stack: Deployment, facts: Omit<Facts, 'notes'>, caller: Caller): Promise<Summary> {
  const reader = await openReader(stack, caller);
  const notes = await readNotes(reader, facts);
  return summarize(reader, { ...facts, notes }, `Run "rebuild --stack ${shellWord(stack.name)}"`);
}

/** The notes of the call's last run, and of every other run that built one of its files. Each note comes once. */
export async function readNotes(reader: LakeReader, facts: Omit<Facts, 'notes'>): Promise<Notice[]> {
  const runIds = new Set([facts.runId, ...builtFiles(facts).flatMap(({ loadedBy }) => loadedBy ?? [])]);
  const runs = await readRows<RunNotes>(
    reader,
    `SELECT notes, notices FROM ops_runs
    WHERE run_id IN (${literals([...runIds])}) AND notes IS NOT NULL ORDER BY finished_at`,
  );
  const notes = runs.flatMap(({ notes, notices }): Notice[] => {
    if (notices !== null) return JSON.parse(notices);
    // The plain text also holds the miner's note, which the summary shows with the rules.
    const lines = notes.split('\n').filter((line) => line !== facts.after.mining?.note);
    return lines.map((message) => ({ code: 'run_note', message }));
  });
  return [...new Map(notes.map((note) => [JSON.stringify(note), note])).values()];
}
