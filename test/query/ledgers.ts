/**
 * A loaded file as the ledger holds it, with one month.
 *
 * @param outcomes By outcome, its rows and their amount in GBP, or the amounts by currency.
 */
export function ledgerFile(name, outcomes, { checks = [], findings = [], ...others } = {}) {
  const entries = Object.entries(outcomes);
  const amounts = entries.flatMap(([outcome, [, amount = {}]]) =>
    Object.entries(typeof amount === 'string' ? { GBP: amount } : amount).map(([currency, amount]) => ({
      outcome,
      currency,
      amount,
    })),
  );
  return {
    id: name,
    upload: { name, bytes: 1, uploadedAt: '2026-01-01T00:00:00.000Z' },
    status: 'loaded',
    loadedBy: 'first',
    rows: entries.reduce((sum, [, [rows]]) => sum + rows, 0),
    columns: {
      layout: 'generic',
      names: ['Price', 'SALES', 'Subtotal'],
      fields: { unit_price: 0, line_total: 1, order_subtotal: 2 },
    },
    decisions: {},
    warnings: [],
    outcomes: { '2025-03': Object.fromEntries(entries.map(([outcome, [rows]]) => [outcome, rows])) },
    accounts: { '2025-03': { amounts, checks, findings } },
    ...others,
  };
}

export function ledgerOf(files) {
  return { files, refusals: [], settings: { policy: 'standard' } };
}

export function check(name, compared, agreed, others = {}) {
  return {
    name,
    currency: 'GBP',
    compared,
    agreed,
    fileAmount: '10.0000',
    lakeAmount: '10.0000',
    lines: [],
    ...others,
  };
}
