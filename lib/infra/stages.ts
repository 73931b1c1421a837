import { type Folder, LAYERS, type Layer } from './layout.js';

/** What a stage may do in the lake. Anything that is not named here is denied. */
export interface Access {
  /** For a layer, this covers its data files, its metadata and its entries in Glue. */
  readonly reads?: readonly Folder[];
  /** For a layer, this covers only data files. No reader sees them until a commit lists them. */
  readonly writes?: readonly Folder[];
  /** Writes the partial aggregates, and nothing else in gold. */
  readonly writesPartials?: boolean;
  /** Deletes data files that were never committed. */
  readonly deletes?: readonly Layer[];
  /**
   * Deletes the files that no snapshot needs, the ledger's unused pages, the working tables of runs, or the dashboard. The bucket keeps
   * their last versions for a while.
   */
  readonly prunes?: readonly Exclude<Folder, 'landing'>[];
  /** Deletes those last versions for good, after a customer has been forgotten. */
  readonly erases?: readonly Folder[];
  /** Reads the tables' metadata, and none of their rows. */
  readonly describes?: readonly Layer[];
  /** Creates the tables, and moves them to a new snapshot. */
  readonly commits?: readonly Layer[];
  /** Lists the versions of uploads, or looks up a version that may not exist. */
  readonly findsUploads?: boolean;
}

export interface Stage extends Access {
  /** Sets memory and disk. `small` handles JSON documents, `stream` reads the bytes of a file, and `sql` runs DuckDB. */
  readonly size: 'small' | 'stream' | 'sql';
}

/** One function, with a role of its own, for each file in `lambdas/` but `kafka.ts`, which is an option. */
export const STAGES = {
  inspect: { size: 'sql', reads: ['landing', 'ledger', 'scratch'], writes: ['scratch'], findsUploads: true },
  survey: { size: 'stream', reads: ['landing', 'scratch'], writes: ['scratch'] },
  settle: { size: 'small', reads: ['ledger', 'scratch'], writes: ['scratch'] },
  convert: { size: 'sql', reads: ['landing', 'scratch', 'bronze'], writes: ['scratch', 'bronze'] },
  'commit-bronze': { size: 'small', reads: ['ledger', 'scratch'], writes: ['ledger'], deletes: ['bronze'] },
  'report-upload': { size: 'small', reads: ['landing', 'ledger'], writes: ['ledger'], findsUploads: true },

  'take-turn': { size: 'small', reads: ['ledger'], writes: ['ledger'] },
  // It rolls back any table that another engine has changed, and takes forgotten customers out of the models' tables.
  // For a migration, this stage and `finish` read the totals in gold.
  prepare: {
    size: 'sql',
    reads: ['ledger', 'bronze', 'gold'],
    writes: ['ledger', 'scratch', 'bronze', 'gold'],
    commits: LAYERS,
    deletes: ['bronze'],
  },
  // It writes the data files of the order index, which `commit-silver` commits.
  plan: { size: 'sql', reads: ['ledger', 'scratch', 'bronze', 'silver'], writes: ['ledger', 'scratch', 'silver'] },
  // The sales facts are gold, but are built and committed with their month of silver.
  silver: { size: 'sql', reads: ['ledger', 'scratch', 'bronze', 'silver'], writes: ['scratch', 'silver', 'gold'] },
  'commit-silver': { size: 'small', reads: ['ledger', 'scratch'], writes: ['ledger'], commits: ['silver', 'gold'] },
  gold: { size: 'sql', reads: ['ledger', 'scratch', 'silver', 'gold'], writes: ['gold'], commits: ['gold'] },
  // Athena reads and writes with its caller's rights.
  'gold-in-athena': {
    size: 'small',
    reads: ['ledger', 'scratch', 'silver', 'gold'],
    writes: ['scratch', 'gold'],
    commits: ['gold'],
  },
  // It creates, empty, each table that no run has written yet.
  views: { size: 'small', reads: ['ledger', 'scratch'], writes: ['ledger'], commits: LAYERS },
  // It compacts the tables that are only appended to: bronze, silver's order index and `ops_runs`.
  tidy: {
    size: 'sql',
    reads: ['ledger', 'scratch', 'bronze', 'silver', 'ops'],
    writes: ['ledger', 'scratch', 'bronze', 'silver', 'ops'],
    writesPartials: true,
    commits: LAYERS,
    prunes: [...LAYERS, 'ledger', 'scratch', 'dashboard'],
    erases: ['bronze', 'silver', 'gold', 'scratch', 'dashboard'],
  },
  finish: {
    size: 'sql',
    reads: ['ledger', 'scratch', 'gold', 'dashboard'],
    writes: ['ledger', 'ops'],
    describes: LAYERS,
    commits: ['ops'],
    prunes: ['dashboard'],
  },
  dashboard: {
    size: 'sql',
    reads: ['ledger', 'silver', 'gold', 'ops', 'dashboard'],
    writes: ['dashboard'],
    prunes: ['dashboard'],
  },

  'note-failure': { size: 'small', reads: ['scratch'], writes: ['scratch'] },
  sweep: { size: 'small', reads: ['ledger'], findsUploads: true },
} as const satisfies Readonly<Record<string, Stage>>;

export type StageName = keyof typeof STAGES;

export const MINER: Access = {
  reads: ['ledger', 'scratch', 'silver', 'gold'],
  writes: ['ledger', 'gold'],
  commits: ['gold'],
};
