import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { memoryFolder } from './test/support/memory-folder.js';
import { Sequencer } from './test/support/sequencer.js';

// A test file belongs to `npm test` unless its name or its folder puts it in one of these suites. See docs/testing.md.
const SUITES = {
  browser: ['test/**/*.browser.test.ts'],
  crashes: ['test/**/*.crashes.test.ts'],
  data: ['test/**/*.data.test.ts'],
  interop: ['test/interop/**/*.test.ts'],
  long: ['test/**/*.long.test.ts'],
  package: ['test/package/install.test.ts'],
  localstack: ['test/stack/localstack/**/*.test.ts'],
  emulator: ['test/stack/emulator/**/*.test.ts'],
};

/** `vi.mock` cannot replace a module that an earlier test file has loaded, so these files get a process each. */
const MOCKING_FILES = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && /\bvi\.(mock|doMock)\(/.test(readFileSync(path, 'utf8')));

const TMPDIR = memoryFolder();

/** Loading the product takes longer than most test files do, so files share a process and the modules loaded in it. */
const SHARED_PROCESS = { isolate: false, env: TMPDIR ? { TMPDIR } : {} };

const project = (name: string, test: object) => ({ extends: true as const, test: { name, ...test } });

const suite = (name: keyof typeof SUITES, test: object = {}) => project(name, { include: SUITES[name], ...test });

/** The files of a stack suite share one server, so they run one at a time. */
const stackSuite = (name: keyof typeof SUITES, groupOrder: number, test: object = {}) =>
  suite(name, {
    globalSetup: [`test/stack/${name}/setup.ts`],
    fileParallelism: false,
    sequence: { groupOrder },
    ...test,
  });

const inOtherSuites = Object.values(SUITES).flat();

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    sequence: { sequencer: Sequencer },
    // These limits only end a test that hangs. They leave room for a slow machine that runs two suites at once.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    projects: [
      project('core', {
        include: ['test/**/*.test.ts'],
        exclude: [...inOtherSuites, ...MOCKING_FILES],
        ...SHARED_PROCESS,
      }),
      project('core-mocked', { include: MOCKING_FILES, exclude: inOtherSuites }),
      suite('browser'),
      suite('crashes', SHARED_PROCESS),
      suite('data', { isolate: false }),
      suite('interop'),
      suite('long', SHARED_PROCESS),
      suite('package'),
      stackSuite('localstack', 1),
      stackSuite('emulator', 2, { isolate: false }),
    ],
  },
});
