import { expect, it } from 'vitest';
import { restore } from '../../fixtures/fixture.js';
import { messagesWith, NEW_FILE, REPORTED_CHANGES, TOTALS, TOTALS_WITH_NEW_FILE } from '../../fixtures/wrong-totals.js';
import { TestLake, uploadOf } from '../../support/lake.js';

/** Every table's commit follows the same steps, so these stand for the others of their stage. */
const TABLES = ['bronze_sales', 'silver_sales', 'silver_returns', 'gold_monthly_sales', 'ops_runs'];

it('loses nothing when a migration dies after any write to the ledger, or between commits', {
  timeout: 1_800_000,
}, async () => {
  const lake = restore('lake-v1-wrong', new TestLake());
  const upload = uploadOf(lake.file('north-2.csv', NEW_FILE));

  // Writes take turns, and the lake is copied after those of interest. Each copy is what a crash there would leave.
  const crashes = [];
  let lastWrite = Promise.resolve();
  const inTurn = (target, method, isOfInterest) => {
    return (...args) => {
      lastWrite = lastWrite.then(async () => {
        const result = await target[method](...args);
        const name = args[0].name ?? args[0];
        if (isOfInterest(name)) crashes.push({ copy: lake.copy(), label: `${crashes.length}: after ${name}` });
        return result;
      });
      return lastWrite;
    };
  };
  const wrap = ({ store, catalog, ...ports }) => ({
    ...ports,
    store: Object.assign(Object.create(store), {
      swap: inTurn(store, 'swap', (key) => key === 'ledger/ledger.json'),
      put: inTurn(store, 'put', () => false),
      putFile: inTurn(store, 'putFile', () => false),
    }),
    catalog: Object.assign(Object.create(catalog), {
      commit: inTurn(catalog, 'commit', (name) => TABLES.includes(name)),
    }),
  });
  await lake.run([upload], {}, { wrap });
  const undisturbed = await lake.contents();
  expect(await lake.values(TOTALS)).toEqual(TOTALS_WITH_NEW_FILE);

  // The last write ends the run. The report is in ops_runs by then.
  const { copy: finished } = crashes.pop();
  const [[recorded]] = await finished.values('SELECT notices FROM ops_runs ORDER BY finished_at DESC LIMIT 1');
  expect(messagesWith('migration_totals_changed', JSON.parse(recorded))).toEqual(REPORTED_CHANGES);

  expect(crashes.length).toBeGreaterThan(15);
  for (const { copy, label } of crashes) {
    const { notices } = await copy.run([upload]);
    expect(messagesWith('migration_totals_changed', notices), label).toEqual(REPORTED_CHANGES);
    expect(messagesWith('migration_fields', notices).join(), label).toContain('store from "Store"');
    expect(await copy.contents(), label).toEqual(undisturbed);
    expect(await copy.values('SELECT count(*) FROM bronze_sales'), label).toEqual([[12]]);
  }
});
