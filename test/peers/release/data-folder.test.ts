import { expect, test } from 'vitest';
import { newDataDir } from '../../support/folders.js';
import { bothWays, linked, startVersion } from '../../support/versions.js';
import { contentsOf, fill, filled } from './sample.js';
import { issue, take } from './tokens.js';

test.each(bothWays)("a %s member's folder is opened by a %s one, and back", async (from, to) => {
  const dataDir = newDataDir();
  const first = await startVersion(from, { dataDir });
  await first.run(fill);
  const [spent, kept] = [await issue(first, 5), await issue(first, 5)];
  await first.close();

  const second = await startVersion(to, { dataDir });
  expect(await second.run(contentsOf)).toEqual(filled);
  // With no successor, the duty to answer for tokens stays in the folder.
  expect(await take([second], spent)).toEqual(spent.toSorted());
  kept.push(...(await issue(second, 5)));
  await second.run((db) => {
    db.createMap('values').set('overwritten', 'third');
    db.createMap('values').delete('large');
  });
  await second.close();

  const third = await startVersion(from, { dataDir });
  expect(await third.run(contentsOf)).toEqual({
    ...filled,
    values: { ...filled.values, overwritten: 'third', large: undefined },
  });
  expect(await take([third], [...spent, ...kept])).toEqual(kept.toSorted());
  await third.close();
});

test.each(bothWays)(
  'what a %s member flushed before a crash opens in a %s one',
  async (from, to) => {
    const dataDir = newDataDir();
    const first = await startVersion(from, { dataDir });
    await first.run(fill);
    await first.run((db) => db.flush({ timeout: 30_000 }));
    await first.crash();

    const second = await startVersion(to, { dataDir });
    expect(await second.run(contentsOf)).toEqual(filled);
    await second.close();
  },
);

test.each(bothWays)('the peers that a %s member stored are seeds to a %s one', async (from, to) => {
  const dataDir = newDataDir();
  const peer = await startVersion(from);
  const first = await startVersion(from, { dataDir, join: peer.address });
  await first.close();
  await peer.run(fill);

  const second = await startVersion(to, { dataDir });
  expect(await second.run(contentsOf)).toEqual(filled);
  await linked([peer, second]);
});

test.each(bothWays)(
  'a folder that a %s member has open is refused by a %s one',
  async (from, to) => {
    const dataDir = newDataDir();
    const holder = await startVersion(from, { dataDir });
    await expect(startVersion(to, { dataDir })).rejects.toMatchObject({ code: 'DATA_DIR_LOCKED' });
    await holder.close();
  },
);
