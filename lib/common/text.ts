/**
 * Makes users' text safe for a terminal. Control characters are escaped, so a cell cannot move the cursor or forge a
 * line.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Adds thousands separators to a number. It works on the digits, so a decimal stays exact. */
export function grouped(value: number | string): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** Such as "1 row" or "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function percent(share: number): string {
  return `${Number((share * 100).toPrecision(share < 0.1 ? 2 : 3))}%`;
}

/** A CSV field for users' text. A leading apostrophe stops a spreadsheet from running it as a formula. */
export function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return inert === '' || /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Quotes users' text as one word of a command that they may paste into their shell. */
export function shellWord(text: string): string {
  if (process.platform === 'win32') return /^[\w.\\/:-]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
  return /^[\w./:@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** An amount with its currency. Nothing is rounded: decimals past the second are shown unless they are zero. */
export function money(amount: string, currency: string): string {
  const figure = grouped(amount).replace(/(\.\d\d\d*?)0*$/, '$1');
  return currency === 'XXX' ? figure : `${figure} ${printable(currency)}`;
}
