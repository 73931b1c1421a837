// Amounts in the ledger are decimal strings with up to four places. They are added as whole ten-thousandths.

export function toTenThousandths(amount: string): bigint {
  const [whole = '0', fraction = ''] = amount.split('.');
  return BigInt(whole + fraction.padEnd(4, '0'));
}

export function fromTenThousandths(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString().padStart(5, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -4)}.${digits.slice(-4)}`;
}

export function addAmounts(a: string, b: string): string {
  return fromTenThousandths(toTenThousandths(a) + toTenThousandths(b));
}
