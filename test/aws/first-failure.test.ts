import { expect, it } from 'vitest';
import { firstFailure } from '../../lib/aws/first-failure.js';
import { FolderStore } from '../../lib/lake/local/folder-store.js';
import { tempFolder } from '../support/folders.js';

it("gives a workflow its first failed branch's error, or the Map's own where no branch noted one", async () => {
  const store = new FolderStore(tempFolder());
  const note = (items, name) => firstFailure(store, { items, error: { Error: name } });
  await note('scratch/a/convert-items.json', 'Sandbox.Timedout');
  await note('scratch/a/convert-items.json', 'Later');

  expect(await note('scratch/a/convert-items.json', 'OfTheMap')).toEqual({ Error: 'Sandbox.Timedout' });
  expect(await note('scratch/b/convert-items.json', 'OfTheMap')).toEqual({ Error: 'OfTheMap' });
});
