import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  agreed,
  linked,
  newDataDir,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { contentsOf, fill, filled } from './sample.js';

const claim = (db, key, value, timeout = 30_000) =>
  db.createAtomicMap('keys').setIfAbsent(key, value, { timeout });
const votersOf = (member) => member.run((db) => db.quorum().voters.sort());
const idsOf = async (members) =>
  (await Promise.all(members.map((it) => it.run((db) => db.id)))).sort();

describe.each(withAndWithoutSecret)('%s', (_, options) => {
  test('released members stay in the cluster, and neither found a group nor take a seat', async () => {
    const released = await startCluster(['released', 'released'], options);
    const startVoter = () =>
      startVersion('current', { ...options, voters: 3, join: released[0].address });
    const voters = await Promise.all([startVoter(), startVoter()]);
    await linked([...released, ...voters]);
    await expect(voters[0].run(claim, 'k', 'early', 1000)).rejects.toMatchObject({
      code: 'NO_QUORUM',
    });

    voters.push(await startVoter());
    expect(await voters[0].run(claim, 'k', 'first')).toMatchObject({ won: true });
    await expect.poll(() => votersOf(voters[0])).toEqual(await idsOf(voters));

    // Its seat is free, and only released members could take it.
    await voters.shift().close();
    await expect.poll(() => voters[0].run((db) => db.stats().atomic.seats)).toBe(2);
    expect(await votersOf(voters[0])).toEqual(await idsOf(voters));
    expect(await voters[1].run(claim, 'k', 'second')).toMatchObject({ won: false, value: 'first' });

    await released[1].run(fill);
    await voters[0].run((db) => {
      db.createMap('flags').set('beta', true);
      return db.flush({ peers: 'majority', timeout: 30_000 });
    });
    await agreed([...released, ...voters]);
    expect(await released[0].run((db) => db.createMap('flags').get('beta'))).toBe(true);
    for (const member of released) await member.close();
  });
});

test("the release opens a voter's data folder, and leaves its log for the next upgrade", async () => {
  const dataDir = newDataDir();
  const voter = await startVersion('current', { dataDir, voters: 1 });
  await voter.run(fill);
  const { version } = await voter.run(claim, 'k', 'first');
  await voter.close();
  expect(existsSync(join(dataDir, '.atomic', 'CURRENT'))).toBe(true);

  const released = await startVersion('released', { dataDir });
  expect(await released.run(contentsOf)).toEqual(filled);
  await released.run((db) => void db.createMap('flags').set('rolled back', true));
  await released.close();

  const again = await startVersion('current', { dataDir, voters: 1 });
  expect(await again.run(claim, 'k', 'second')).toEqual({ won: false, value: 'first', version });
  expect(await again.run((db) => db.createMap('flags').get('rolled back'))).toBe(true);
  await again.close();
});
