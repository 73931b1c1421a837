import { afterEach, describe, expect, it, vi } from 'vitest';
import { STAGES } from '../../../lib/infra/stages.js';
import * as heldBack from '../../../lib/ledger/held-back.js';
import * as bronzeCommit from '../../../lib/stages/bronze/commit.js';
import * as convert from '../../../lib/stages/bronze/convert.js';
import * as cut from '../../../lib/stages/bronze/cut.js';
import * as inspect from '../../../lib/stages/bronze/inspect.js';
import * as pieces from '../../../lib/stages/bronze/pieces.js';
import * as finish from '../../../lib/stages/finish/finish.js';
import * as gold from '../../../lib/stages/gold/build.js';
import { ingest, refresh } from '../../../lib/stages/pipeline.js';
import * as plan from '../../../lib/stages/plan/plan.js';
import * as prepare from '../../../lib/stages/prepare/prepare.js';
import * as rules from '../../../lib/stages/rules/mine-rules.js';
import { RunTracker } from '../../../lib/stages/run-tracker.js';
import * as silver from '../../../lib/stages/silver/build.js';
import * as silverCommit from '../../../lib/stages/silver/commit.js';
import * as train from '../../../lib/stages/train/train.js';
import * as tidy from '../../../lib/stages/upkeep/tidy.js';
import { execute } from '../support/execute.js';
import { definitionOf, plain } from '../support/synth.js';

/** For each stage, the name of its task in the workflows, and the function that the laptop calls. */
const FUNCTIONS = {
  inspect: [inspect, 'inspectFile'],
  survey: [cut, 'surveyFileChunk'],
  settle: [cut, 'settleFile'],
  convert: [convert, 'convertPieces'],
  'commit-bronze': [bronzeCommit, 'commitBronze'],
  prepare: [prepare, 'prepareRefresh'],
  plan: [plan, 'planRefresh'],
  silver: [silver, 'buildSilver'],
  'commit-silver': [silverCommit, 'commitSilver'],
  gold: [gold, 'buildGold'],
  mine: [rules, 'mineRules'],
  train: [train, 'trainModels'],
  tidy: [tidy, 'tidyLake'],
  finish: [finish, 'finishRefresh'],
};

/** The functions that do what a laptop has no need of. */
const AWS_ONLY = ['dashboard', 'gold-in-athena', 'note-failure', 'report-upload', 'sweep', 'take-turn', 'views'];

const lake = {
  store: { get: async () => undefined, list: async () => [], delete: async () => {} },
  engine: { sideBySide: (work) => work() },
};

/** Runs the laptop's driver with each stage replaced by a stand-in that notes its call. */
async function onLaptop(drive, results, failing) {
  const stages = [];
  let recordedError;
  for (const [stage, [module, name]] of Object.entries(FUNCTIONS)) {
    vi.spyOn(module, name).mockImplementation(async (_lake, second, third) => {
      // The miner starts beside gold, but commits nothing until gold is built.
      if (stage === 'mine') await third;
      if (stage === 'finish') recordedError = second.error;
      stages.push(stage);
      if (stage === failing) throw new Error(stage);
      return results[stage] ?? [];
    });
  }
  const hasFailed = await drive().then(
    () => false,
    () => true,
  );
  return { stages, hasFailed, recordedError };
}

const refreshOnLaptop = (planned, failing) =>
  onLaptop(() => refresh(lake, {}, new RunTracker()), { plan: planned }, failing);

function refreshOnAws(planned, failing, isSecondRunDue = () => false) {
  let recordedError;
  const results = {
    'take-turn': () => ({ turn: 'go' }),
    plan: () => planned,
    'Learn why Silver failed': ({ error }) => error,
    finish: ({ error }) => {
      recordedError = error?.Error;
      return { alert: '', isFailed: error !== undefined, isSecondRunDue: isSecondRunDue() };
    },
  };
  const { tasks, hasFailed } = execute(definitionOf(plain, 'Refresh'), results, failing);
  return { stages: tasks.filter((task) => task in FUNCTIONS), hasFailed, recordedError };
}

const EVERYTHING = { batches: 1, isGoldStale: true, areModelsDue: true, isTidyDue: true, needsAthena: false };

describe('the laptop and the workflows', () => {
  afterEach(() => vi.restoreAllMocks());

  it('have the same stages, but for those that only AWS needs', () => {
    expect(
      Object.keys(STAGES)
        .filter((stage) => !(stage in FUNCTIONS))
        .sort(),
    ).toEqual(AWS_ONLY);
  });

  it('ingest a file in the same order', async () => {
    vi.spyOn(pieces, 'piecesOf').mockResolvedValue([{}]);
    vi.spyOn(pieces, 'isSmall').mockReturnValue(false);
    const laptop = await onLaptop(() => ingest(lake, {}, [{}], new RunTracker()), {
      inspect: { job: 'job/', chunks: 1 },
    });
    const results = { inspect: () => ({ isNew: true }), 'commit-bronze': () => ({ alert: '' }) };
    const aws = execute(definitionOf(plain, 'Ingest'), results);
    expect(laptop.stages).toEqual(['inspect', 'survey', 'settle', 'convert', 'commit-bronze']);
    expect(aws.tasks).toEqual([...laptop.stages, 'Start a refresh']);
  });

  it('refresh in the same order, whatever is due and whichever stage fails', async () => {
    const both = [true, false];
    const plans = both.flatMap((isGoldStale) =>
      both.flatMap((areModelsDue) =>
        both.map((isTidyDue) => ({ ...EVERYTHING, isGoldStale, areModelsDue, isTidyDue })),
      ),
    );
    for (const planned of plans) {
      for (const failing of [undefined, 'prepare', 'plan', 'silver', 'commit-silver', 'gold', 'mine', 'train', 'tidy'])
        expect(await refreshOnLaptop(planned, failing), `${JSON.stringify(planned)} ${failing}`).toEqual(
          refreshOnAws(planned, failing),
        );
    }
  });

  it('train and tidy after a failed miner, and record the run as failed', async () => {
    expect(await refreshOnLaptop(EVERYTHING, 'mine')).toEqual({
      stages: ['prepare', 'plan', 'silver', 'commit-silver', 'gold', 'mine', 'train', 'tidy', 'finish'],
      hasFailed: true,
      recordedError: 'mine',
    });
  });

  it('run a second time for the files that a migration held back', async () => {
    const planned = { ...EVERYTHING, isGoldStale: false, areModelsDue: false, isTidyDue: false };
    vi.spyOn(heldBack, 'isSecondRunDue').mockReturnValueOnce(true);
    const laptop = await refreshOnLaptop(planned);
    expect(laptop.stages).toEqual(['prepare', 'plan', 'finish', 'prepare', 'plan', 'finish']);
    expect(refreshOnAws(planned, undefined, vi.fn().mockReturnValueOnce(true))).toEqual(laptop);
    expect(definitionOf(plain, 'Refresh').States['Run again for the new files'].Result).toEqual({});
  });
});
