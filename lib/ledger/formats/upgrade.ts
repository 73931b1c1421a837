import { isInLake, type Ledger, type LedgerFile, totalOutcomes } from '../ledger.js';
import type { EarlierFile, Migration } from '../migration.js';
import { fromFormat1 } from './from-format-1.js';

/**
 * The first step takes a ledger of format 1 to format 2, and so on. For a new format, raise `FORMAT_VERSION`, add a step
 * here, and write its fixture with test/fixtures/write.ts.
 */
const STEPS: readonly ((stored: object) => Ledger)[] = [fromFormat1];

/**
 * Brings a ledger of an earlier format up to date in memory, and marks the lake as due for a migration. A command that
 * only reads leaves the stored ledger as it is. The first transition stores the upgraded one.
 */
export function upgradeLedger(stored: Ledger): Ledger {
  const fromFormat = stored.formatVersion;
  const ledger = STEPS.slice(fromFormat - 1).reduce((earlier, step) => step(earlier), stored);
  const files = ledger.files.filter(isInLake);
  const migration: Migration = {
    fromFormat,
    files: Object.fromEntries(files.map((file) => [file.id, earlierFile(file)])),
    outcomes: totalOutcomes(ledger.files),
    settings: ledger.settings,
    wasInterrupted: ledger.isGoldStale || ledger.isSilverStale === true,
  };
  return { ...ledger, migration };
}

function earlierFile({ loadedBy, columns }: LedgerFile): EarlierFile {
  return { wasLoaded: loadedBy !== undefined, fields: columns.fields };
}
