import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { createProgram } from '../../lib/cli/program.js';
import { settingsSchema } from '../../lib/config/schema.js';
import { fieldsOf } from '../../lib/lake/iceberg/schema.js';
import { VIEWS } from '../../lib/tables/catalog.js';
import { TABLES } from '../../lib/tables/index.js';
import { csv } from '../support/exports.js';
import { lakeOf } from '../support/lake.js';

// Every line of surface.txt is a promise to users. A release may add lines, and never changes or removes one.

const exportsOf = (entry, file) =>
  [...readFileSync(file, 'utf8').matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(([, names]) =>
    names.split(',').map((name) => `export ${entry} ${name.replace('type ', '').trim()}`),
  );

function keysOf({ properties = {}, enum: values = [], propertyNames }, path) {
  return [
    ...[...values, ...(propertyNames?.enum ?? [])].map((value) => `${path} ${value}`),
    ...Object.entries(properties).flatMap(([key, property]) => [
      `${path} ${key}`,
      ...keysOf(property, `${path} ${key}`),
    ]),
  ];
}

it('has the exports, commands, flags, props, config keys, tables and columns that were released', async () => {
  const program = createProgram();
  const lake = await lakeOf({ 'a.csv': csv([{}]) });
  const viewColumns = await lake.values(
    `SELECT table_name, column_name FROM information_schema.columns WHERE table_name LIKE 'v\\_%' ESCAPE '\\'`,
  );
  expect(new Set(viewColumns.map(([view]) => view)).size).toBe(VIEWS.length);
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
    ...viewColumns.map(([view, column]) => `column ${view} ${column}`),
  ];
  await expect(`${surface.sort().join('\n')}\n`).toMatchFileSnapshot('surface.txt');
});
