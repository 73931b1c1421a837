import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['lib', 'lambdas', 'tasks'];

/** The text in which a code is written: an error's argument, or the value of a property or variable named `code`. */
const PLACES = [
  /(?:new (?:UserError|UsageError|Unreadable)|super)\(\s*([^,]+),/g,
  /new RefusedFile\(\s*[^,]+,\s*([^,]+),/g,
  /\bcode(?::| =) ([^,;\n}]+)/g,
];

export function codesIn(source: string): string[] {
  return PLACES.flatMap((place) => [...source.matchAll(place)]).flatMap(([, expression]) =>
    [...expression.matchAll(/'([a-z]+(?:_[a-z\d]+)+)'/g)].map(([, code]) => code),
  );
}

/** The code of every error, warning and note in the product's source, sorted. */
export function messageCodes(): string[] {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)),
  );
  const sources = files.filter((path) => /\.tsx?$/.test(path)).map((path) => readFileSync(path, 'utf8'));
  return [...new Set(sources.flatMap(codesIn))].sort();
}
