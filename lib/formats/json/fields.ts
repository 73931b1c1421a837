import { MAX_NESTING } from '../limits.js';
import { isValidJson } from './records.js';

/** A JSON object's values as text, by dotted path. An array stays as its JSON text, and null is ''. */
export type Fields = Map<string, string>;

/**
 * Undefined if the text is not a JSON object, or gives one path two different values.
 *
 * `JSON.parse` only checks the syntax. The values are sliced from the text, because it would round long numbers.
 */
export function fieldsOf(text: string): Fields | undefined {
  return text.startsWith('{') && isValidJson(text) ? flatten(text) : undefined;
}

export function isListOfObjects(value: string | undefined): value is string {
  return value !== undefined && /^\[\s*\{/.test(value) && isValidJson(value);
}

/** The elements of a list of objects. An element that is not a readable object has no fields. */
export function objectsOf(list: string | undefined): Fields[] {
  if (!isListOfObjects(list)) return [];
  const objects: Fields[] = [];
  for (let at = 1; at < list.length - 1; ) {
    if (/[\s,\]]/.test(list.charAt(at))) {
      at++;
      continue;
    }
    const end = valueEnd(list, at);
    objects.push((list[at] === '{' && flatten(list.slice(at, end))) || new Map());
    at = end;
  }
  return objects;
}

function flatten(text: string): Fields | undefined {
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
    while (text[at] !== ',' && text[at] !== '}' && text[at] !== ']' && text.charCodeAt(at) > 0x20) at++;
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
