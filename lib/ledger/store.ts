import { UserError } from '../common/errors.js';
import { untilCommitted } from '../lake/documents.js';
import type { ObjectStore } from '../lake/ports.js';
import { FORMAT_VERSION, type Ledger } from './ledger.js';

const LEDGER_KEY = 'ledger/ledger.json';

async function load(store: ObjectStore): Promise<{ ledger: Ledger; text?: string; tag?: string }> {
  const object = await store.get(LEDGER_KEY);
  if (!object)
    return {
      ledger: {
        formatVersion: FORMAT_VERSION,
        files: [],
        refusals: [],
        discarded: [],
        arrivals: [],
        isGoldStale: true,
      },
    };
  const text = object.body.toString();
  const ledger: Ledger = JSON.parse(text);
  if (ledger.formatVersion > FORMAT_VERSION) {
    throw new UserError(
      'newer_format',
      `The lake at ${store.location('')} has format version ${ledger.formatVersion}, and this Basketlake reads up to ` +
        `version ${FORMAT_VERSION}. Upgrade Basketlake.`,
    );
  }
  if (ledger.formatVersion === FORMAT_VERSION) return { ledger, text, tag: object.tag };
  // The upgrade needs the config's schema, which commands that only read should not have to load every time.
  const { upgradeLedger } = await import('./formats/upgrade.js');
  return { ledger: upgradeLedger(ledger), text, tag: object.tag };
}

export async function readLedger(store: ObjectStore): Promise<Ledger> {
  return (await load(store)).ledger;
}

/** Like `readLedger`, but fails where no lake exists yet. */
export async function requireLedger(store: ObjectStore): Promise<Ledger> {
  const { ledger, tag } = await load(store);
  if (tag !== undefined) return ledger;
  throw new UserError(
    'no_lake',
    `There is no lake at ${store.location('')}. Load a file with "basketlake run FILE", or name the lake with --lake.`,
  );
}

/**
 * Applies an edit atomically. `edit` changes the ledger in place, and runs again if another writer came first.
 * Only the named transitions in transitions/ may call this, so that every change of state can be found there.
 */
export async function updateLedger<Result>(store: ObjectStore, edit: (ledger: Ledger) => Result): Promise<Result> {
  let result: Result | undefined;
  await untilCommitted('the ledger', async () => {
    const { ledger, text, tag } = await load(store);
    result = edit(ledger);
    const next = JSON.stringify(ledger);
    return next === text || store.swap(LEDGER_KEY, Buffer.from(next), tag);
  });
  return result as Result;
}
