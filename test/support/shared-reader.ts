import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

// Opening a reader costs more than most of the tests' queries, so one reader stays open for as long as its lake is unchanged.

let current = null;
let queue = Promise.resolve();

function inTurn(work) {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

/** Changes with every commit, since a commit adds a file, and with every rewrite of the ledger. */
function stateOf(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const ledgerTimes = paths
    .filter((path) => path.startsWith('ledger'))
    .map((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.ctimeMs);
  return JSON.stringify([folder, paths, ledgerTimes]);
}

async function close() {
  await current?.close();
  current = null;
}

/** Calls `use` with a reader of the lake in `folder`. `withReader` opens a new one, and keeps it open while its callback runs. */
export function withSharedReader(folder, withReader, use) {
  return inTurn(async () => {
    const state = stateOf(folder);
    if (current?.state !== state) {
      await close();
      current = await new Promise((opened, failed) => {
        const closed = withReader(
          (reader) =>
            new Promise((release) => {
              opened({ state, reader, close: () => Promise.all([release(), closed]) });
            }),
        );
        closed.catch(failed);
      });
    }
    return use(current.reader);
  });
}

export const closeSharedReader = () => inTurn(close);
