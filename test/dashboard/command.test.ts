import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { csv } from '../support/exports.js';
import { brands } from '../support/feeds.js';
import { lakeOf } from '../support/lake.js';

describe('the dashboard command', () => {
  it('writes nothing for a lake with no sales, and says why', async () => {
    const lake = await lakeOf({ 'brands.csv': brands(['A,Acme,X']) });
    const out = join(lake.home, 'out.html');
    expect(await cli(['dashboard', '--lake', lake.folder, '--out', out])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('holds no sales yet'),
    });
    expect(existsSync(out)).toBe(false);
  });

  it('names a place that it cannot write to', async () => {
    const lake = await lakeOf({ 'one.csv': csv([{}]) });
    expect(await cli(['dashboard', '--lake', lake.folder, '--out', lake.home])).toMatchObject({
      code: 1,
      stderr: `error: Cannot write ${lake.home}: it is a folder. Give --out another file name.\n`,
    });
  });
});
