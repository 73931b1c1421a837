import { posix } from 'node:path';

// The rules on which folder may import which. Biome matches an import's text, and cannot tell lib/aws from lib/lake/aws
// in a relative path, so `npm run lint` checks these with check-layers.ts.

/**
 * From the bottom up. A folder may import the folders on earlier lines, and none on its own line or a later one.
 * A name that ends in `*` stands for the files directly in that folder.
 */
export const LAYERS: readonly (readonly string[])[] = [
  ['lib/common'],
  ['lib/lake', 'lib/mining', 'lib/ml', 'lib/sample'],
  ['lib/formats'],
  ['lib/sources', 'lib/basket-files'],
  ['lib/config'],
  ['lib/ledger'],
  ['lib/tables'],
  ['lib/stages/bronze'],
  ['lib/stages/run'],
  ['lib/stages/partials'],
  ['lib/stages/silver', 'lib/stages/rules', 'lib/stages/migrate'],
  ['lib/stages/prepare', 'lib/stages/plan', 'lib/stages/gold', 'lib/stages/train', 'lib/stages/finish'],
  ['lib/stages/upkeep'],
  ['lib/stages/*'],
  ['lib/query', 'lib/kafka'],
  ['lib/local', 'lib/dashboard'],
  ['lib/aws'],
  ['lib/aws/client', 'lambdas', 'tasks'],
  ['lib/api'],
  ['lib/cli', 'lib/*', 'lib/infra'],
  ['state-machines'],
  ['lib/cdk'],
  ['bin'],
];

interface Ban {
  readonly importers: RegExp;
  /** Matches a package's name, or a file's path from the repository's root. */
  readonly targets: RegExp;
  readonly reason: string;
}

const BANS: readonly Ban[] = [
  {
    importers: /^(?!lib\/(infra|cdk)\/|state-machines\/|bin\/)/,
    targets: /^(aws-cdk-lib|constructs)(\/|$)/,
    reason: 'only the constructs use the CDK',
  },
  {
    importers: /^lib\/(common|formats|sources|config|ledger|tables|stages|mining|ml|sample)\//,
    targets: /^(@aws-sdk|@duckdb|lib\/lake\/(aws|local|duckdb))\//,
    reason: 'the stages and all that is below them know the ports, and no adapter',
  },
  {
    importers: /^lib\/(formats|sources|mining|ml|sample|dashboard\/figures)\//,
    targets: /^((node:)?(fs|net|https?|child_process)(\/|$)|lib\/lake\/ports\.|lib\/query\/)/,
    reason: 'pure computation does no I/O',
  },
];

/** The path in `import ... from`, `export ... from`, a bare `import` or `import()`. */
const IMPORT = /\b(?:from|import)\s*\(?\s*['"]([^'"\n]+)['"]/g;

const MAY_UPDATE_LEDGER = /^lib\/ledger\/(transitions\/|store\.ts$)/;

/** A sentence for each rule that the files break. `sources` has each file's text by its path from the root. */
export function findViolations(sources: ReadonlyMap<string, string>): string[] {
  const imports = [...sources].flatMap(([file, text]) => importsOf(file, text).map((target) => ({ file, target })));
  const unplaced = [...sources.keys()].filter((file) => layerOf(file) === undefined);
  const ledgerWriters = [...sources].filter(
    ([file, text]) => /\bupdateLedger/.test(text) && !MAY_UPDATE_LEDGER.test(file),
  );
  return [
    ...unplaced.map((file) => `${file} is in no layer. Add its folder to scripts/layers.ts.`),
    ...imports.flatMap(({ file, target }) => {
      const reason = whyForbidden(file, target);
      return reason === undefined ? [] : [`${file} may not import ${target}: ${reason}.`];
    }),
    ...findCycles(imports),
    ...ledgerWriters.map(([file]) => `${file} may not use updateLedger. Add a transition to lib/ledger/transitions.`),
  ];
}

function importsOf(file: string, text: string): string[] {
  return [...text.matchAll(IMPORT)].map(([, path = '']) =>
    path.startsWith('.') ? posix.join(posix.dirname(file), path) : path,
  );
}

/** The innermost folder of `LAYERS` that holds a file. A package is in none. */
function layerOf(path: string): { folder: string; rank: number } | undefined {
  const holds = (folder: string): boolean => path.startsWith(`${folder}/`) || folder === `${posix.dirname(path)}/*`;
  return LAYERS.flatMap((folders, rank) => folders.filter(holds).map((folder) => ({ folder, rank })))
    .sort((a, b) => a.folder.length - b.folder.length)
    .at(-1);
}

function whyForbidden(file: string, target: string): string | undefined {
  const ban = BANS.find(({ importers, targets }) => importers.test(file) && targets.test(target));
  if (ban) return ban.reason;
  if (/^(test|bench|scripts)\//.test(target)) return 'the product does not depend on its tests or tools';
  const importer = layerOf(file);
  const imported = layerOf(target);
  if (!importer || !imported || imported.folder === importer.folder || imported.rank < importer.rank) return undefined;
  return `${imported.folder} is not below ${importer.folder}`;
}

/** Within a layer, folders that lie side by side have no fixed order, but none may depend on itself through the others. */
function findCycles(imports: readonly { file: string; target: string }[]): string[] {
  const dependencies = new Map<string, Set<string>>();
  for (const { file, target } of imports) {
    if (layerOf(file)?.folder !== layerOf(target)?.folder) continue;
    const from = posix.dirname(file).split('/');
    const to = posix.dirname(target).split('/');
    const depth = from.findIndex((name, index) => name !== to[index]);
    // One of the two folders holds the other, which is a part of it.
    if (depth === -1 || depth >= to.length) continue;
    const folder = from.slice(0, depth + 1).join('/');
    dependencies.set(folder, (dependencies.get(folder) ?? new Set()).add(to.slice(0, depth + 1).join('/')));
  }
  return [...dependencies].flatMap(([folder, direct]) => {
    // A set's iterator also visits the members that are added during the loop.
    const reached = new Set(direct);
    for (const other of reached) for (const next of dependencies.get(other) ?? []) reached.add(next);
    return reached.has(folder)
      ? [`${folder} imports a folder that imports it back: see ${[...direct].join(', ')}.`]
      : [];
  });
}
