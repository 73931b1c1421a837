import type { Check } from '../../ledger/accounts.js';
import type { LedgerFile } from '../../ledger/ledger.js';

const SCALE = 4;

function toUnits(amount: string): bigint {
  const [whole = '', fraction = ''] = amount.split('.');
  return BigInt(whole + fraction.padEnd(SCALE, '0').slice(0, SCALE));
}

function fromUnits(units: bigint): string {
  const digits = String(units < 0n ? -units : units).padStart(SCALE + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -SCALE)}.${digits.slice(-SCALE)}`;
}

/** The exact sum of decimal strings, with four decimals. */
export function sumAmounts(amounts: readonly string[]): string {
  return fromUnits(amounts.reduce((sum, amount) => sum + toUnits(amount), 0n));
}

export function subtractAmount(from: string, amount: string): string {
  return fromUnits(toUnits(from) - toUnits(amount));
}

export function isZeroAmount(amount: string): boolean {
  return toUnits(amount) === 0n;
}

export function totalChecks(file: LedgerFile): Check[] {
  const totals = new Map<string, Check>();
  for (const check of Object.values(file.accounts ?? {}).flatMap(({ checks }) => checks)) {
    const key = `${check.name} ${check.currency}`;
    const earlier = totals.get(key);
    totals.set(key, {
      ...check,
      compared: check.compared + (earlier?.compared ?? 0),
      agreed: check.agreed + (earlier?.agreed ?? 0),
      fileAmount: sumAmounts([check.fileAmount, earlier?.fileAmount ?? '0']),
      lakeAmount: sumAmounts([check.lakeAmount, earlier?.lakeAmount ?? '0']),
      lines: [...check.lines, ...(earlier?.lines ?? [])].sort((a, b) => a - b).slice(0, 5),
    });
  }
  return [...totals.values()];
}
