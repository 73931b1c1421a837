// What the services' documentation says, and the emulators do not enforce.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ExecutionDoesNotExist, SFNClient } from '@aws-sdk/client-sfn';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { isRunning } from '../../lib/aws/executions.js';
import { sqlStageHandler } from '../../lib/aws/sql-handler.js';
import { GlueCatalog } from '../../lib/lake/aws/glue-catalog.js';
import { FolderStore } from '../../lib/lake/local/folder-store.js';
import { TABLES } from '../../lib/tables/index.js';
import { tempFolder } from '../support/folders.js';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('an execution that Step Functions does not know', () => {
  const unknown = () =>
    vi.spyOn(SFNClient.prototype, 'send').mockRejectedValue(new ExecutionDoesNotExist({ message: '', $metadata: {} }));

  it('is running if it shows up a moment later', async () => {
    const send = unknown();
    send.mockImplementationOnce(send.getMockImplementation()).mockResolvedValueOnce({ status: 'RUNNING' });
    expect(await isRunning('new')).toBe(true);
  });

  it('has ended if it stays unknown', async () => {
    unknown();
    expect(await isRunning('forgotten')).toBe(false);
  });
});

describe('the disk of a function', () => {
  /** Runs a call, puts its file back as a killed call would have left it, and runs another. Is the file still there? */
  async function keepsLeftovers(taskRoot) {
    const disk = tempFolder();
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, disk);
    for (const name of ['BASKETLAKE_BUCKET', 'BASKETLAKE_DATABASE']) vi.stubEnv(name, 'lake');
    vi.stubEnv('LAMBDA_TASK_ROOT', taskRoot);
    const file = await sqlStageHandler('killed', ({ engine }) => engine.session(async (sql) => sql.tempPath()))({});
    expect(readdirSync(disk)).toEqual([]);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, 'a month of silver');
    return sqlStageHandler('next', async () => existsSync(file))({});
  }

  it('is cleared of what a killed call left, before the next one works', async () => {
    expect(await keepsLeftovers('/var/task')).toBe(false);
  });

  it("is left alone outside Lambda, where the files may be another process's", async () => {
    expect(await keepsLeftovers(join(tempFolder(), 'code'))).toBe(true);
  });
});

describe("Glue's entries", () => {
  it('have names and one-line comments that are short enough', async () => {
    const inputs = [];
    const client = { send: async ({ input }) => inputs.push(input.TableInput) };
    const catalog = new GlueCatalog(new FolderStore(tempFolder()), 'lake', client);
    for (const table of TABLES) await catalog.commit(table, Buffer.from('{}'), undefined);
    expect(inputs).toHaveLength(TABLES.length);
    for (const { Name, Description, StorageDescriptor } of inputs) {
      expect(Description.length, Name).toBeLessThanOrEqual(2048);
      for (const column of [{ Name }, ...StorageDescriptor.Columns]) {
        expect(column.Name).toMatch(/^[a-z0-9_]{1,255}$/);
        expect(column.Comment ?? '', `${Name}.${column.Name}`).toMatch(/^.{0,255}$/);
      }
    }
  });
});
