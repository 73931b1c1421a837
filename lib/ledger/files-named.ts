import { UserError } from '../common/errors.js';
import { isInLake, type Ledger, type LedgerFile } from './ledger.js';

/** The files that a name means: one file, all those of one zip or workbook, or the file with that id. */
export function filesNamed({ files }: Ledger, name: string): LedgerFile[] {
  const present = files.filter(isInLake);
  const byName = (isMatch: (uploadName: string) => boolean): LedgerFile[] =>
    present.filter(({ upload }) => isMatch(upload.name));
  // The first way of matching that finds a file wins.
  const matches = [
    present.filter(({ id }) => id === name),
    byName((uploadName) => uploadName === name),
    present.filter(({ upload, containers }) => containers.length > 0 && upload.name.startsWith(`${name}/`)),
    byName((uploadName) => uploadName.endsWith(`/${name}`)),
  ];
  const named = matches.find((found) => found.length > 0) ?? [];
  if (named.length === 0) {
    throw new UserError(
      'no_such_file',
      `The lake has no file ${JSON.stringify(name)} to retract. "basketlake status" and ops_files list them.`,
    );
  }
  if (new Set(named.map(({ upload }) => `${upload.uploadedAt} ${upload.key}`)).size > 1) {
    const choices = named
      .slice(-20)
      .map(({ id, upload, rows }) => `  ${id}  ${upload.uploadedAt}  ${rows} rows  ${upload.name}`);
    throw new UserError(
      'ambiguous_file_name',
      `${named.length} files came as ${JSON.stringify(name)}. Retract one by its id:\n${choices.join('\n')}`,
    );
  }
  return named;
}
