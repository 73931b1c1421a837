import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { createProgram } from '../../lib/cli/program.js';
import { settingsSchema } from '../../lib/config/schema.js';
import { fieldsOf } from '../../lib/lake/iceberg/schema.js';
import { TABLES } from '../../lib/tables/index.js';
import { viewColumns } from '../../scripts/view-columns.js';
import { codesIn, messageCodes } from './message-codes.js';
import { expectPinned, removedLines } from './pinned.js';

// Every line of surface.txt is a promise to users. A release may add lines, and never changes or removes one.
// To add lines: npx vitest run test/package/surface.test.ts -u

const exportsOf = (entry, file) =>
  [...readFileSync(file, 'utf8').matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(([, names]) =>
    names.split(',').map((name) => `export ${entry} ${name.replace('type ', '').trim()}`),
  );

function keysOf({ properties = {}, enum: values = [], propertyNames, items }, path) {
  return [
    ...(items ? keysOf(items, path) : []),
    ...[...values, ...(propertyNames?.enum ?? [])].map((value) => `${path} ${value}`),
    ...Object.entries(properties).flatMap(([key, property]) => [
      `${path} ${key}`,
      ...keysOf(property, `${path} ${key}`),
    ]),
  ];
}

it('has the exports, commands, flags, props, config keys, tables, columns and codes that were released', async () => {
  const program = createProgram();
  const surface = [
    ...Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports).map((entry) => `entry ${entry}`),
    ...exportsOf('basketlake', 'lib/index.ts'),
    ...exportsOf('basketlake/cdk', 'lib/cdk/index.ts'),
    ...[...readFileSync('lib/infra/props.ts', 'utf8').matchAll(/^ {2}readonly (\w+)/gm)].map(
      ([, prop]) => `prop ${prop}`,
    ),
    ...[program, ...program.commands].flatMap((command) =>
      ['', ...command.options.map(({ long }) => ` ${long}`)].map((flag) => `command ${command.name()}${flag}`),
    ),
    ...keysOf(z.toJSONSchema(settingsSchema, { io: 'input' }), 'config'),
    ...TABLES.flatMap((table) =>
      fieldsOf(table).map(({ id, name, type }) => `column ${table.name} ${name} ${type} ${id}`),
    ),
    ...[...(await viewColumns())].flatMap(([view, columns]) => columns.map(({ name }) => `column ${view} ${name}`)),
    ...messageCodes().map((code) => `code ${code}`),
  ];
  await expectPinned(surface, 'surface.txt');
});

it('has one line in docs/messages.md for each code', () => {
  const lines = readFileSync('docs/messages.md', 'utf8').matchAll(/^\| `([a-z]+_\w+)` \|/gm);
  expect([...lines].map(([, code]) => code).sort()).toEqual(messageCodes());
});

it('counts a pinned line that is gone or changed as removed, and a new line as none', () => {
  expect(removedLines('kept\ncolumn a int\ngone\n', ['added', 'column a long', 'kept'])).toEqual([
    'column a int',
    'gone',
  ]);
});

it('finds a code in each way of writing one', () => {
  const source = `
    throw new UsageError(
      'first_code', 'not_a_code');
    throw new RefusedFile(upload.name, isEmpty ? 'second_code' : 'third_code', reason);
    notes.push({ code: earlier?.code ?? 'fourth_code', table: 'ops_files' });`;
  expect(codesIn(source)).toEqual(['first_code', 'second_code', 'third_code', 'fourth_code']);
});
