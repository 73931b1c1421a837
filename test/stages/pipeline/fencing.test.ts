import { expect, it } from 'vitest';
import { parseSettings } from '../../../lib/config/schema.js';
import { refreshSilver } from '../../../lib/stages/pipeline.js';
import { planRefresh } from '../../../lib/stages/plan/plan.js';
import { prepareRefresh } from '../../../lib/stages/prepare/prepare.js';
import { RunTracker } from '../../../lib/stages/run-tracker.js';
import { buildSilver } from '../../../lib/stages/silver/build.js';
import { commitSilver } from '../../../lib/stages/silver/commit.js';
import { csv } from '../../support/exports.js';
import { silverLakeOf } from '../../support/lake.js';

it('a stage that outlives its run cannot commit over a later run', async () => {
  const lake = await silverLakeOf({ 'a.csv': csv([{}, {}]) });
  await lake.open(async (ports) => {
    await prepareRefresh(ports, parseSettings({ policy: 'as-invoiced' }), { runId: 'aborted' });
    await planRefresh(ports, { runId: 'aborted' });
    await buildSilver(ports, 'aborted', 0);
    await refreshSilver(ports, parseSettings({}), new RunTracker());
    await expect(commitSilver(ports, 'aborted')).rejects.toThrow('has taken over from run aborted');
  });
  expect(await lake.values('SELECT count(*) FROM silver_sales')).toEqual([[1]]);
});
