import { expect, it } from 'vitest';
import { parseSettings } from '../../../lib/config/schema.js';
import { describeMigration } from '../../../lib/stages/migrate/describe.js';
import { messagesWith } from '../../fixtures/wrong-totals.js';

const fileNamed = (id, status) => ({
  id,
  status,
  upload: { name: `${id}.csv` },
  columns: { names: [], fields: {} },
  outcomes: {},
});

function notesOn(files, totals, settings = {}) {
  const migration = {
    fromFormat: 1,
    files: Object.fromEntries(files.map(({ id }) => [id, { wasLoaded: true, fields: {} }])),
    outcomes: {},
    settings: parseSettings({}),
    wasInterrupted: false,
  };
  return describeMigration({ files, settings: parseSettings(settings) }, migration, totals);
}

const tenIn = (currency) => ({ currency, revenue: '10.0000', returns: '0.0000', net: '10.0000', orders: 1 });

it('reports a currency that comes or goes, and none that stays the same', () => {
  const notes = notesOn([], { before: [tenIn('GBP'), tenIn('XXX')], after: [tenIn('EUR'), tenIn('GBP')] });
  expect(messagesWith('migration_totals_changed', notes)).toEqual([
    'Totals in EUR: revenue from 0.00 to 10.00; returns unchanged at 0.00; net from 0.00 to 10.00; orders from 0 to 1.',
    'Totals: revenue from 10.00 to 0.00; returns unchanged at 0.00; net from 10.00 to 0.00; orders from 1 to 0.',
  ]);
});

it('names a retraction or changed settings in the same run among the reasons', () => {
  const notes = notesOn(
    [fileNamed('a', 'retracted')],
    { before: [tenIn('GBP')], after: [] },
    { policy: 'as-invoiced' },
  );
  expect(messagesWith('migration_reason', notes)).toEqual([
    expect.stringContaining('no longer hold a.csv'),
    expect.stringContaining('settings for cleaning'),
  ]);
});
