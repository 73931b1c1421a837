/** Shelf prices include VAT or GST nearly everywhere. In the United States and Canada, sales tax is added to them. */
export function isTaxInsideIn(currencies: readonly string[]): boolean {
  return isMostly(currencies, /^(?!USD|CAD)/i);
}

/** Whether more than half of the cells that are not blank match. */
export function isMostly(cells: readonly string[], pattern: RegExp): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  return 2 * filled.filter((cell) => pattern.test(cell)).length > filled.length;
}
