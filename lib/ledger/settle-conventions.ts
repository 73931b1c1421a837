import type { Notice } from '../common/notice.js';
import { headerKey } from '../sources/columns.js';
import {
  CONVENTION_NAMES,
  CONVENTIONS,
  type Convention,
  type Conventions,
  conventionsOf,
  type Decision,
} from '../sources/conventions.js';
import type { LedgerFile } from './ledger.js';

/**
 * Decides what is open for each waiting file: by its own cells, else by the setting, else by the other files with its
 * header. The ledger keeps each decision, so no later arrival changes it.
 *
 * @returns A sentence for each decision that did not come from the file itself.
 */
export function settleConventions(files: readonly LedgerFile[], settings: Partial<Conventions>): Notice[] {
  const notes = CONVENTION_NAMES.flatMap((name) => settle(name, files, settings[name]));
  for (const file of files) if (file.status === 'waiting' && conventionsOf(file.decisions)) file.status = 'pending';
  return notes;
}

/** Reopens what the files themselves did not tell, so that a setting can correct it. */
export function reopen(files: readonly LedgerFile[], names: readonly Convention[]): void {
  for (const file of files) {
    for (const name of names) {
      const from = file.decisions[name]?.from;
      if (from !== 'setting' && from !== 'other files' && !CONVENTIONS[name].judge(file).isHint) continue;
      delete file.decisions[name];
      file.status = 'waiting';
    }
  }
}

function settle<Name extends Convention>(
  name: Name,
  files: readonly LedgerFile[],
  setting: Conventions[Name] | undefined,
): Notice[] {
  type Value = Conventions[Name];
  const { judge, flag, subject, meanings } = CONVENTIONS[name];
  const notes: Notice[] = [];
  const decide = (file: LedgerFile, decision: Decision<Value>, note?: string | false | undefined): void => {
    Object.assign(file.decisions, { [name]: decision });
    if (note)
      notes.push({
        code: 'convention_assumed',
        file: file.upload.name,
        message: `its ${subject} are read ${meanings[decision.value]}, ${note}.`,
      });
  };
  const open = (): LedgerFile[] => files.filter(({ status, decisions }) => status === 'waiting' && !decisions[name]);

  for (const file of open()) {
    const { value, why, isHint } = judge(file);
    if (value && !why) {
      decide(file, { value, from: 'no need' });
    } else if (setting && (!value || isHint)) {
      decide(file, { value: setting, from: 'setting' }, 'as the setting says');
    } else if (value && isHint) {
      decide(file, { value, from: 'file' }, `going by ${why}. If that is wrong, run "rebuild" with ${flag}`);
    } else if (value) {
      decide(
        file,
        { value, from: 'file' },
        setting && setting !== value && `as ${why} shows, though the setting is ${setting}`,
      );
    }
  }

  const headerOf = ({ columns }: LedgerFile): string => columns.names.map(headerKey).join();
  const waiting = open();
  const byHeader = new Map(waiting.map((file) => [headerOf(file), new Set<Value>()]));
  for (const file of waiting.length > 0 ? files : []) {
    const decision = file.decisions[name] as Decision<Value> | undefined;
    if (decision && decision.from !== 'no need') byHeader.get(headerOf(file))?.add(decision.value);
  }
  for (const file of waiting) {
    const [value, rival] = byHeader.get(headerOf(file)) ?? [];
    // A torn file loses rows under either reading, which is for the user to choose.
    if (value && !rival && !judge(file).isTorn)
      decide(file, { value, from: 'other files' }, 'like the other files with its header');
  }
  return notes;
}
