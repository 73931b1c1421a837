/** Whether more than half of the cells that are not blank match. */
export function isMostly(cells: readonly string[], pattern: RegExp): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  return 2 * filled.filter((cell) => pattern.test(cell)).length > filled.length;
}
