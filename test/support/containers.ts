import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { DuckDBInstance } from '@duckdb/node-api';
import yazl from 'yazl';
import { identifier, literal } from '../../lib/lake/sql.js';

/** A zip of `{ path: content }` as a stream. Content is text, bytes, or an iterable of text. Options are yazl's. */
function zipStream(files, options = {}) {
  const zip = new yazl.ZipFile();
  const entry = { mtime: new Date(2024, 0, 1), ...options };
  for (const [path, content] of Object.entries(files)) {
    if (path.endsWith('/')) zip.addEmptyDirectory(path, { mtime: entry.mtime });
    else if (typeof content === 'string' || Buffer.isBuffer(content)) zip.addBuffer(Buffer.from(content), path, entry);
    else zip.addReadStreamLazy(path, entry, (use) => use(null, Readable.from(content, { objectMode: false })));
  }
  zip.end({ forceZip64Format: options.forceZip64Format });
  return zip.outputStream;
}

export const zipOf = (files, options = {}) => buffer(zipStream(files, options));

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';

const escaped = (text) =>
  text
    .replace(/_(?=x[\dA-F]{4}_)|[^\t\n -\uFFFD]/gi, (odd) => `_x${odd.charCodeAt(0).toString(16).padStart(4, '0')}_`)
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const letters = (at) => (at >= 26 ? letters(Math.floor(at / 26) - 1) : '') + String.fromCharCode(65 + (at % 26));

function links(targets) {
  const each = targets.map(([type, to], at) => `<Relationship Id="r${at}" Type="${OFFICE}/${type}" Target="${to}"/>`);
  return `<Relationships xmlns="${PACKAGE}/relationships">${each.join('')}</Relationships>`;
}

/**
 * The files of a workbook, for `zipOf`. A sheet is an iterable of rows, sync or async, or the XML of its rows. A cell
 * is a string, a number, a Date (read in UTC) or null. `formats` are built-in ids or format codes, for styles 2 and
 * up; `strings` is XML to use as the shared strings.
 */
export function workbookFiles(sheets, { formats = [], strings, isFrom1904 = false } = {}) {
  const shared = new Map();
  function cellXml(cell, place) {
    if (cell === null || cell === undefined) return '';
    if (cell instanceof Date) {
      return `<c r="${place}" s="1"><v>${cell.getTime() / 86_400_000 + (isFrom1904 ? 24_107 : 25_569)}</v></c>`;
    }
    // Excel writes 17 significant digits, which shows the rounding error of a double.
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell % 1 ? cell.toPrecision(17) : cell}</v></c>`;
    if (!shared.has(cell)) shared.set(cell, shared.size);
    return `<c r="${place}" t="s"><v>${shared.get(cell)}</v></c>`;
  }
  async function* sheetXml(rows) {
    let xml = `<worksheet ${MAIN}><sheetData>${typeof rows === 'string' ? rows : ''}`;
    let number = 0;
    for await (const row of typeof rows === 'string' ? [] : rows) {
      number++;
      const cells = row.map((cell, at) => cellXml(cell, letters(at) + number)).join('');
      if (cells) xml += `<row r="${number}">${cells}</row>`;
      if (xml.length < 2 ** 16) continue;
      yield xml;
      xml = '';
    }
    yield `${xml}</sheetData></worksheet>`;
  }
  // Runs after the sheets, when the texts are known.
  function* stringsXml() {
    const items = [...shared.keys()].map((text) => `<si><t xml:space="preserve">${escaped(text)}</t></si>`);
    yield `<sst ${MAIN}>${strings ?? items.join('')}</sst>`;
  }

  const names = Object.keys(sheets);
  const parts = [
    ...names.map((_, at) => ['worksheet', `worksheets/sheet${at + 1}.xml`]),
    ['styles', 'styles.xml'],
    ['sharedStrings', 'sharedStrings.xml'],
  ];
  const types = [['sheet.main', 'workbook.xml'], ...parts].map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const all = [0, 22, ...formats];
  const codes = all.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode="${escaped(code)}"/>` : '',
  );
  const styles = all.map((code, at) => `<xf numFmtId="${typeof code === 'string' ? 164 + at : code}"/>`);
  const list = names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at}"/>`);
  return {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types">${types.join('')}</Types>`,
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${OFFICE}"><workbookPr date1904="${Number(isFrom1904)}"/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links(parts),
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/worksheets/sheet${at + 1}.xml`, sheetXml(sheets[name])])),
    'xl/sharedStrings.xml': stringsXml(),
  };
}

/** A workbook of `{ sheet name: rows }` as a stream, which holds only its distinct texts in memory. */
const workbookStream = (sheets, options = {}) => zipStream(workbookFiles(sheets, options));

export const workbookOf = (sheets, options = {}) => buffer(workbookStream(sheets, options));

function valueSql(cell) {
  if (cell instanceof Date) return `TIMESTAMP '${cell.toISOString().slice(0, -1)}'`;
  if (typeof cell === 'string') return literal(cell);
  return typeof cell === 'number' ? `CAST('${cell}' AS DOUBLE)` : String(cell ?? 'NULL');
}

/** Parquet from a DuckDB query, or from rows as `workbookOf` takes them: the header first, and one type a column. */
export async function parquetOf(source, copyOptions = 'COMPRESSION snappy') {
  const values = (row) => `(${row.map(valueSql).join(', ')})`;
  const query =
    typeof source === 'string'
      ? source
      : `FROM (VALUES ${source.slice(1).map(values).join(', ')}) AS cells(${source[0].map(identifier).join(', ')})`;
  const path = join(tmpdir(), `basketlake-test-${randomUUID()}.parquet`);
  const database = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await database.connect();
  try {
    await connection.run(`COPY (${query}) TO ${literal(path)} (FORMAT parquet, ${copyOptions})`);
    return readFileSync(path);
  } finally {
    connection.closeSync();
    database.closeSync();
    await rm(path, { force: true });
  }
}

/** JSON Lines from objects, where a string is a raw line; or from rows as arrays, the header first. */
export function jsonLinesOf(records) {
  const [header, ...rows] = records;
  const objects = Array.isArray(header)
    ? rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])))
    : records;
  return objects.map((record) => `${typeof record === 'string' ? record : JSON.stringify(record)}\n`).join('');
}
