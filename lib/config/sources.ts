import { headerKey } from '../sources/columns.js';
import type { Settings } from './schema.js';

/** What an entry of the `sources` setting is matched against. */
export interface FileIdentity {
  readonly name: string;
  readonly header: readonly string[];
}

/** A pattern with no slash is also matched against the name without its folders. */
function matchesName(pattern: string, name: string): boolean {
  const escaped = pattern.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  const expression = new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'is');
  return expression.test(name) || expression.test(name.slice(name.lastIndexOf('/') + 1));
}

/** The first entry of the `sources` setting that matches a file. */
export function sourceEntryOf(
  { sources }: Pick<Settings, 'sources'>,
  file: FileIdentity,
): Settings['sources'][number] | undefined {
  const headers = new Set(file.header.map(headerKey));
  return sources.find(
    ({ name, header = [] }) =>
      (name === undefined || matchesName(name, file.name)) && header.every((wanted) => headers.has(headerKey(wanted))),
  );
}

/** The settings for one file: those of its entry in `sources`, over those for all files. */
export function settingsFor(settings: Settings, file: FileIdentity): Settings {
  const { name, header, columns, ...others } = sourceEntryOf(settings, file) ?? {};
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  return { ...settings, ...Object.fromEntries(given), columns: { ...settings.columns, ...columns } };
}
