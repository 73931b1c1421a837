import { UserError } from '../../common/errors.js';
import { NOT_A_QUERY } from '../bad-sql.js';

export interface Token {
  /** A word is a keyword or a bare name. */
  readonly kind: 'word' | 'quoted name' | 'other';
  /** In lower case. A quoted name comes without its quotes. */
  readonly text: string;
  /** How many parentheses are open around it. */
  readonly depth: number;
  readonly end: number;
}

/** One statement that can only read. */
export interface Statement {
  /** Without a trailing semicolon or comment, so that it can be put inside a larger statement. */
  readonly sql: string;
  readonly tokens: readonly Token[];
  /** False for SHOW, DESCRIBE and EXPLAIN, which cannot be a subquery. */
  readonly isSelect: boolean;
}

/** Tokens as Trino, Athena's engine, reads them: a backslash escapes nothing, and comments do not nest. */
const TOKEN = /(?<comment>--[^\r\n]*|\/\*.*?\*\/)|'(?:[^']|'')*'|"(?<quoted>(?:[^"]|"")*)"|`[^`]*`|(?<word>\w+)|\S/gs;

const SELECTS = ['select', 'with', 'values', 'table'];
const LISTINGS = ['show', 'describe', 'desc'];
const EXPLAIN_WORDS =
  /^(explain|analyze|verbose|format|text|graphviz|json|type|logical|distributed|validate|io|[(),])$/;

/** Some engines accept a write after WITH. These words are reserved, so finding one anywhere means a write. */
const WRITES = ['insert', 'delete', 'into'];

/** The table functions that only generate rows. Some others pass any statement on to another database. */
const HARMLESS = ['sequence', 'exclude_columns'];

function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: text, index, groups: { comment, quoted, word } = {} } of sql.matchAll(TOKEN)) {
    if (comment) continue;
    if (text === ')') depth--;
    const kind = word ? 'word' : quoted === undefined ? 'other' : 'quoted name';
    tokens.push({ kind, text: (quoted ?? text).toLowerCase(), depth, end: index + text.length });
    if (text === '(') depth++;
  }
  return tokens;
}

/** The tokens' texts, with quoted names blanked so that none can pass for a keyword. */
function syntaxOf(tokens: readonly Token[]): string[] {
  return tokens.map(({ kind, text }) => (kind === 'quoted name' ? '' : text));
}

/** Throws unless the text is one statement that can only read. Athena has no read-only mode that would enforce this. */
export function parseStatement(sql: string): Statement {
  const tokens = tokenize(sql);
  while (syntaxOf(tokens.slice(-1))[0] === ';') tokens.pop();
  const syntax = syntaxOf(tokens);
  const [first = ''] = syntax;
  // EXPLAIN ANALYZE runs its statement, so the statement after it must be read-only too.
  const verb = syntax.find((text) => (first === 'explain' ? !EXPLAIN_WORDS.test(text) : text !== '(')) ?? '';
  const writes = syntax.some(
    (text, at) =>
      WRITES.includes(text) ||
      (text === 'update' && syntax.includes('set', at)) ||
      (text === 'table' && syntax[at + 1] === '(' && !HARMLESS.includes(syntax[at + 2] ?? '')),
  );
  if (syntax.includes(';') || !(LISTINGS.includes(first) || (SELECTS.includes(verb) && !writes)))
    throw new UserError('not_a_query', NOT_A_QUERY);
  return { sql: sql.slice(0, tokens.at(-1)?.end), tokens, isSelect: first !== 'explain' && SELECTS.includes(verb) };
}

/**
 * A SELECT in parentheses, starting on a line of its own. Trino drops a subquery's ORDER BY unless a LIMIT, FETCH or
 * OFFSET depends on it, so one is added. A plain projection of the sorted rows then keeps their order.
 */
export function asSubquery({ sql, tokens }: Statement): string {
  // The whole statement may be in parentheses. Its own clauses are then the tokens at the least depth.
  const depth = tokens.reduce(
    (least, token) => (/^[()]$/.test(token.text) ? least : Math.min(least, token.depth)),
    Number.POSITIVE_INFINITY,
  );
  const outermost = tokens.filter((token) => token.depth === depth);
  const syntax = syntaxOf(outermost);
  const order = syntax.lastIndexOf('order');
  const hasLimit = /\b(limit (\d|all\b)|offset \d|fetch (first|next)\b)/.test(syntax.slice(order).join(' '));
  if (order < 0 || hasLimit) return `(\n${sql}\n)`;
  const end = outermost.at(-1)?.end;
  return `(\n${sql.slice(0, end)} OFFSET 0${sql.slice(end)}\n)`;
}
