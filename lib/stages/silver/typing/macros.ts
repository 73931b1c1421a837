import type { SqlSession } from '../../../lake/ports.js';

/**
 * The readers of cells are long chains of regular expressions. Each becomes a SQL macro of its session, so that a
 * statement says `read_amount(unit_price)`. DuckDB expands a macro when it plans, so the rows are read no slower.
 */
export class Macros {
  private static readonly bySession = new WeakMap<SqlSession, Macros>();

  private readonly namesByBody = new Map<string, string>();
  private uncreated: string[] = [];

  private constructor(private readonly sql: SqlSession) {}

  static of(sql: SqlSession): Macros {
    const macros = Macros.bySession.get(sql) ?? new Macros(sql);
    Macros.bySession.set(sql, macros);
    return macros;
  }

  /** A call of the macro that `reader` defines. Readers that differ and share a name are told apart by a number. */
  call(name: string, reader: (text: string) => string, argument: string): string {
    const body = reader('written');
    let macro = this.namesByBody.get(body);
    if (macro === undefined) {
      macro = [...this.namesByBody.values()].includes(name) ? `${name}_${this.namesByBody.size}` : name;
      this.namesByBody.set(body, macro);
      this.uncreated.push(`CREATE MACRO ${macro}(written) AS ${body}`);
    }
    return `${macro}(${argument})`;
  }

  /** Creates the macros that have been called for since the last time. */
  async create(): Promise<void> {
    const statements = this.uncreated;
    this.uncreated = [];
    if (statements.length > 0) await this.sql.run(statements.join(';\n'));
  }
}
