import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BINDING_FOLDER, duckDbLayerFolder } from '../../lib/infra/duckdb-binding.js';

const ELF_MACHINE_OFFSET = 18;

// A binding that is not installed is fetched with npm, so this test needs the network once.
it.each([
  ['x64', 0x3e],
  ['arm64', 0xb7],
])("makes the functions' layer for %s from DuckDB's glibc binding", (cpu, elfMachine) => {
  for (const file of ['index.node', 'libduckdb.so']) {
    const elf = readFileSync(join(duckDbLayerFolder(cpu), 'nodejs', BINDING_FOLDER, file));
    expect([elf.readUInt16LE(ELF_MACHINE_OFFSET), elf.includes('libc.so.6')]).toEqual([elfMachine, true]);
  }
});
