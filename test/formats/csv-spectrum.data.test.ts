import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { RecordScanner } from '../../lib/formats/records.js';
import { LEADING_COLUMNS, rewriteChunk } from '../../lib/formats/rewrite.js';
import { noPublicData, publicFile } from '../support/public-data.js';

const names = noPublicData ? ['cases'] : readdirSync(publicFile('csv-spectrum/csvs'));

describe.skipIf(noPublicData)('csv-spectrum (set BASKETLAKE_DATA to run)', () => {
  it.each(names)('reads %s to its JSON', (name) => {
    const bytes = readFileSync(publicFile(`csv-spectrum/csvs/${name}`));
    const header = new RecordScanner(bytes, { delimiter: ',', width: 1 });
    header.scan(0);
    const range = { start: 0, end: bytes.length };
    const { text } = rewriteChunk(
      { ...range, bytes, offset: 0 },
      { ...range, entry: 0, line: 1 },
      { delimiter: ',', width: header.fields },
      { encoding: 'utf-8', codePage: 'windows-1252' },
    );
    const [keys, ...rows] = parse(text, { record_delimiter: '\n' }).map((row) => row.slice(LEADING_COLUMNS.length));
    expect(rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])))).toEqual(
      JSON.parse(readFileSync(publicFile(`csv-spectrum/json/${name.replace(/csv$/, 'json')}`), 'utf8')),
    );
  });
});
