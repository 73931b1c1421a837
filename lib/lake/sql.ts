/**
 * A string literal that DuckDB and Athena read in the same way. All users' text must enter SQL through this function.
 */
export function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  // A NUL would end the statement at DuckDB's C interface.
  return text.includes('\0') ? `(${quoted.replaceAll('\0', "' || chr(0) || '")})` : quoted;
}

export function literals(texts: readonly string[]): string {
  return texts.map(literal).join(', ');
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A path for DuckDB's readers, with `*`, `?` and `[` escaped so that they are not taken as a glob pattern. */
export function pathLiteral(path: string): string {
  return literal(path.replace(/[*?[]/g, '[$&]'));
}
