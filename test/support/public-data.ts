import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = process.env.BASKETLAKE_DATA;

/** For `describe.skipIf`: the public data sets are not part of the repository. */
export const noPublicData = !root;

export const publicFile = (path) => join(root, path);

/** The reference figures for the public data, which a separate program computed in exact decimals. */
export const expectedFigures = () => JSON.parse(readFileSync(new URL('public-figures.json', import.meta.url), 'utf8'));
