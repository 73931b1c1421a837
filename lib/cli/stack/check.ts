import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openReader, withStack } from '../../aws/client/connect.js';
import { followUploads } from '../../aws/client/follow.js';
import { refreshStack } from '../../aws/client/refresh.js';
import { type SentFile, sendFiles } from '../../aws/client/send.js';
import { errorMessage, UserError } from '../../common/errors.js';
import { printable, shellWord } from '../../common/text.js';
import { S3Store } from '../../lake/aws/s3-store.js';
import { range } from '../../lake/documents.js';
import { literal } from '../../lake/sql.js';
import { readLedger } from '../../ledger/store.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import { VIEWS } from '../../tables/catalog.js';
import type { StackFlags } from '../flags.js';
import { clearProgress, tell } from '../output/progress.js';
import { terminal } from './terminal.js';

const ORDERS = 60;
/** Each order is 2 x 1.25 and 1 x 10.01. */
const REVENUE = '750.6000';

/** The sample uses a month and a currency that no shop has, so it rewrites none of the user's months and changes no total. */
function sampleText(tag: string): string {
  const lines = range(ORDERS).flatMap((order) =>
    ['A,Check A,2,1.25', 'B,Check B,1,10.01'].map(
      (line) => `${tag}-${order},${tag}-${line},1971-01-15 12:00:00,${tag}-1,XTS`,
    ),
  );
  return `${['Invoice,StockCode,Description,Quantity,Price,InvoiceDate,Customer ID,Currency', ...lines].join('\n')}\n`;
}

async function sendSample(store: S3Store, name: string, text: string): Promise<SentFile[]> {
  const folder = await mkdtemp(join(tmpdir(), 'basketlake-'));
  try {
    await writeFile(join(folder, name), text);
    return await sendFiles(store, [{ key: join(folder, name), name, bytes: text.length }], terminal());
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function step(what: string, work: () => Promise<void>): Promise<void> {
  try {
    await work().finally(clearProgress);
    console.log(`ok      ${what}`);
  } catch (error) {
    console.log(`FAILED  ${what}`);
    throw error;
  }
}

async function expectRows(reader: LakeReader, sql: string, expected: readonly unknown[][]): Promise<void> {
  const found = JSON.stringify((await readRows<object>(reader, sql)).map(Object.values));
  const wanted = JSON.stringify(expected);
  if (found !== wanted)
    throw new UserError('check_failed', printable(`Athena gave ${found}, and not ${wanted}, for: ${sql}`));
}

export function checkStack(flags: StackFlags): Promise<void> {
  return withStack(flags.stack, async (stack) => {
    const store = new S3Store(stack.bucket);
    const reader = await openReader(stack, terminal());
    const tag = `basketlake-check-${randomBytes(4).toString('hex')}`;
    const name = `${tag}.csv`;
    const undo = `basketlake retract ${name} --stack ${shellWord(stack.name)}`;
    tell('note', `if this is interrupted, take the sample out with: ${undo}`);
    const isOwn = `source_file = ${literal(name)}`;
    const ownMonths = `FROM gold_monthly_sales WHERE currency = 'XTS' AND year = 1971`;

    const tryIt = async (): Promise<void> => {
      await step('an upload goes through bronze, silver, gold, the miner and the views', async () => {
        const { admissions, error } = await followUploads(
          store,
          await sendSample(store, name, sampleText(tag)),
          flags,
          terminal(),
        );
        const fault =
          error ?? admissions.flatMap((admission) => (admission.status === 'refused' ? admission.reason : []))[0];
        if (fault) throw new UserError('check_failed', fault);
      });
      await step('Athena finds its rows and its exact revenue', async () => {
        await expectRows(reader, `SELECT count(*), sum(revenue) FROM silver_sales WHERE ${isOwn}`, [
          [2 * ORDERS, REVENUE],
        ]);
        await expectRows(reader, `SELECT orders, revenue ${ownMonths}`, [[ORDERS, REVENUE]]);
      });
      await step('Athena reads the rules and every view', async () => {
        await readRows(reader, 'SELECT count(*) FROM gold_rules');
        // LIMIT 0, because a view over a large lake could exceed the analysts' limit on bytes scanned.
        for (const view of VIEWS) await readRows(reader, `SELECT * FROM ${view.name} LIMIT 0`);
      });
    };
    const faults: string[] = [];
    await tryIt().catch((error) => faults.push(errorMessage(error)));
    const id = (await readLedger(store)).files.find(({ upload }) => upload.name === name)?.id;
    if (id) {
      await step('the sample is out of the tables again', async () => {
        await refreshStack(flags, () => ({ retract: [id] }), terminal());
        await expectRows(reader, `SELECT (SELECT count(*) FROM silver_sales WHERE ${isOwn}), count(*) ${ownMonths}`, [
          [0, 0],
        ]);
      }).catch((error) =>
        faults.push(errorMessage(error), `The sample may still be in the lake. Take it out with: ${undo}`),
      );
    } else {
      faults.push(`If the stack loads the sample later, take it out with: ${undo}`);
    }
    if (faults.length > 0) throw new UserError('check_failed', faults.join('\n'));
  });
}
