import { MAX_NESTING } from '../limits.js';
import { isValidJson } from './json-records.js';

/**
 * A record's values by dotted path, or nothing where it is not a JSON object or gives one path two values.
 *
 * `JSON.parse` only vouches for the syntax. The values are cut from the text, since it would round long numbers.
 */
export function fieldsOf(text: string): Map<string, string> | undefined {
  if (!text.startsWith('{') || !isValidJson(text)) return undefined;
  const fields = new Map<string, string>();
  const outer: string[] = [];
  let prefix = '';
  for (let at = 1; at < text.length; ) {
    if (text[at] !== '"') {
      if (text[at++] === '}') prefix = outer.pop() ?? '';
      continue;
    }
    const keyEnd = stringEnd(text, at);
    const path = prefix + stringAt(text, at, keyEnd);
    let start = text.indexOf(':', keyEnd) + 1;
    while (text.charCodeAt(start) <= 0x20) start++;
    if (text[start] === '{' && outer.length < MAX_NESTING) {
      outer.push(prefix);
      prefix = `${path}.`;
      at = start + 1;
      continue;
    }
    at = valueEnd(text, start);
    const value = text[start] === '"' ? stringAt(text, start, at) : text[start] === 'n' ? '' : text.slice(start, at);
    if ((fields.get(path) ?? value) !== value) return undefined;
    fields.set(path, value);
  }
  return fields;
}

function stringAt(text: string, start: number, end: number): string {
  const inner = text.slice(start + 1, end - 1);
  return inner.includes('\\') ? JSON.parse(text.slice(start, end)) : inner;
}

function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

function valueEnd(text: string, start: number): number {
  if (text[start] === '"') return stringEnd(text, start);
  let at = start;
  if (text[start] !== '[' && text[start] !== '{') {
    while (text[at] !== ',' && text[at] !== '}' && text.charCodeAt(at) > 0x20) at++;
    return at;
  }
  let depth = 0;
  do {
    const character = text[at];
    if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    at = character === '"' ? stringEnd(text, at) : at + 1;
  } while (depth > 0);
  return at;
}
