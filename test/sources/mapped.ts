import { parseSettings } from '../../lib/config/schema.js';
import { settingsFor } from '../../lib/config/sources.js';
import { distinctNames } from '../../lib/sources/columns.js';
import { readHead } from '../../lib/sources/head.js';
import { mapColumns } from '../../lib/sources/mapping.js';

/** What ingestion learns from the start of a file: its dialect, its columns, their reasons and the notices. */
export function headOf(text, config = {}, context = {}) {
  const file = { name: 'a.csv', ...context };
  const settings = parseSettings(config);
  const { head, header, readSample } = readHead(file.name, Buffer.from(text), settings);
  const own = settingsFor(settings, { name: file.name, header: distinctNames(header) });
  return { ...head, ...mapColumns({ ...file, header, sample: readSample() }, own) };
}

/** The header of each field. */
export function mapping(text, config = {}, context = {}) {
  const { names, fields } = headOf(text, config, context).columns;
  return Object.fromEntries(Object.entries(fields).map(([field, position]) => [field, names[position]]));
}
