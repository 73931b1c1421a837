import { UserError } from '../common/errors.js';
import type { Ledger } from './ledger.js';

/** The key check of a lake whose customer ids are not pseudonymized. */
export const NO_KEY = 'none';

/** Refuses a change of pseudonym key, or turning pseudonyms on or off. Either would count each customer twice. */
export function checkKey({ keyCheck: stored }: Ledger, keyCheck: string): void {
  if (stored === undefined || stored === keyCheck) return;
  const fault =
    stored === NO_KEY
      ? 'holds plain customer ids, and this run would pseudonymize them. Turn "pseudonymize" off'
      : keyCheck === NO_KEY
        ? 'holds pseudonymized customer ids. Set "pseudonymize" in the config, with its key'
        : 'holds customer ids that were pseudonymized with another key. Use that key';
  throw new UserError('wrong_pseudonym_key', `The lake ${fault}, or start a new lake.`);
}
