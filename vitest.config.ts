import { defineConfig } from 'vitest/config';

/** Suites that need no server, but would take the quick run past a minute. */
const SLOW = [
  'test/stages/{pipeline,upkeep}/**/*.test.ts',
  'test/dashboard/{page,safety,large}.test.ts',
  'test/stages/train/lake.test.ts',
  'test/package/install.test.ts',
  'test/stages/bronze/small-files.test.ts',
  'test/interop/**/*.test.ts',
  'test/cdk/lakehouse.test.ts',
  'test/cli/{lake-commands,inspect}.test.ts',
  'test/stages/bronze/{privacy,unpack-damage}.test.ts',
  'test/stages/gold/star.test.ts',
  'test/stages/silver/shopify.test.ts',
];

// Groups run one after the other, so that an emulator never competes with other suites for the processor.
const project = (name: string, groupOrder: number, test: object) => ({
  extends: true as const,
  test: { name, sequence: { groupOrder }, ...test },
});

const onServer = (name: string, groupOrder: number) =>
  project(name, groupOrder, {
    include: [`test/stack/${name}/**/*.test.ts`],
    globalSetup: [`test/stack/${name}/setup.ts`],
    fileParallelism: false,
    testTimeout: 600_000,
  });

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      project('quick', 0, { include: ['test/**/*.test.ts'], exclude: [...SLOW, 'test/stack/**'] }),
      project('slow', 0, { include: SLOW }),
      onServer('localstack', 1),
      onServer('emulator', 2),
    ],
  },
});
