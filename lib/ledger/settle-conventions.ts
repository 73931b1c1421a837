import type { Notice } from '../common/notice.js';
import type { Settings } from '../config/schema.js';
import { type FileIdentity, settingsFor, sourceEntryOf } from '../config/sources.js';
import { headerSignature } from '../sources/columns.js';
import {
  CONVENTION_NAMES,
  CONVENTIONS,
  type Convention,
  type Conventions,
  conventionsOf,
  type Decision,
  whyUnusable,
} from '../sources/conventions.js';
import type { LedgerFile } from './ledger.js';

/** What an entry of the `sources` setting is matched against. */
export function identityOf({ upload, columns }: LedgerFile): FileIdentity {
  return { name: upload.name, header: columns.names };
}

/**
 * Decides the open conventions of each waiting file: by its own cells, else by the setting, else by the other files
 * with its header. The ledger keeps each decision, so no later arrival changes it.
 *
 * @returns A note for each decision that the file's own cells did not prove.
 */
export function settleConventions(files: readonly LedgerFile[], settings: Settings): Notice[] {
  if (settings.sources.length > 0) for (const file of files) reopenForSource(file, settings);
  const notes = CONVENTION_NAMES.flatMap((name) => [
    ...openFiles(files, name).flatMap((file) => settleAlone(name, file, settings)),
    ...settleByOtherFiles(name, files),
  ]);
  for (const file of files) if (file.status === 'waiting' && conventionsOf(file.decisions)) file.status = 'pending';
  return notes;
}

/** Reopens the decisions that the files' own cells did not prove, so that a setting can correct them. */
export function reopen(files: readonly LedgerFile[], names: readonly Convention[]): void {
  for (const file of files) {
    for (const name of names) {
      const from = file.decisions[name]?.from;
      if (from !== 'setting' && from !== 'other files' && !CONVENTIONS[name].assess(file).isHint) continue;
      delete file.decisions[name];
      file.status = 'waiting';
    }
  }
}

/** An entry of `sources` names its files, so it also corrects those that are already loaded. */
function reopenForSource(file: LedgerFile, settings: Settings): void {
  const entry = sourceEntryOf(settings, identityOf(file));
  const corrected = CONVENTION_NAMES.filter((name) => {
    const wanted = entry?.[name];
    return wanted && wanted !== file.decisions[name]?.value && !whyUnusable(name, wanted, file, settings.maxUnreadable);
  });
  reopen([file], corrected);
}

function openFiles(files: readonly LedgerFile[], name: Convention): LedgerFile[] {
  return files.filter(({ status, decisions }) => status === 'waiting' && !decisions[name]);
}

/** Records a decision. With a reason, it also returns a note for the user. */
function decide<Name extends Convention>(
  name: Name,
  file: LedgerFile,
  decision: Decision<Conventions[Name]>,
  reason?: string,
): Notice[] {
  Object.assign(file.decisions, { [name]: decision });
  if (!reason) return [];
  const { subject, meanings } = CONVENTIONS[name];
  const message = `its ${subject} are read ${meanings[decision.value]}, ${reason}.`;
  return [{ code: 'convention_assumed', file: file.upload.name, message }];
}

function settleAlone<Name extends Convention>(name: Name, file: LedgerFile, settings: Settings): Notice[] {
  const { assess, flag } = CONVENTIONS[name];
  const { value, why, isHint } = assess(file);
  if (value && !why) return decide(name, file, { value, from: 'no need' });

  const given: Partial<Conventions> = settingsFor(settings, identityOf(file));
  const setting: Conventions[Name] | undefined = given[name];
  if (value && !isHint) {
    const conflict = setting && setting !== value ? `as ${why} shows, though the setting is ${setting}` : undefined;
    return decide(name, file, { value, from: 'file' }, conflict);
  }
  const unusable = whyUnusable(name, setting, file, settings.maxUnreadable);
  if (setting && !unusable) return decide(name, file, { value: setting, from: 'setting' }, 'as the setting says');

  const notes: Notice[] = unusable
    ? [{ code: 'setting_not_applied', file: file.upload.name, message: `${unusable}. The setting is not applied.` }]
    : [];
  if (!value) return notes;
  const reason = `going by ${why}. If that is wrong, run "rebuild" with ${flag}`;
  return [...notes, ...decide(name, file, { value, from: 'file' }, reason)];
}

function settleByOtherFiles<Name extends Convention>(name: Name, files: readonly LedgerFile[]): Notice[] {
  const waiting = openFiles(files, name);
  if (waiting.length === 0) return [];
  const signatureOf = ({ columns }: LedgerFile): string => headerSignature(columns.names);
  const valuesByHeader = new Map(waiting.map((file) => [signatureOf(file), new Set<Conventions[Name]>()]));
  for (const file of files) {
    const decision = file.decisions[name] as Decision<Conventions[Name]> | undefined;
    if (decision && decision.from !== 'no need') valuesByHeader.get(signatureOf(file))?.add(decision.value);
  }
  return waiting.flatMap((file) => {
    const [value, rival] = valuesByHeader.get(signatureOf(file)) ?? [];
    // A file with conflicting cells loses rows under either value, so the user has to choose.
    if (!value || rival || CONVENTIONS[name].assess(file).isConflicting) return [];
    return decide(name, file, { value, from: 'other files' }, 'like the other files with its header');
  });
}
