import { expect, test } from 'vitest';
import { simulateGroup } from '../../atomic/test/group.js';
import { simulate } from './cluster.js';

const cloned = { code: 'DATA_DIR_CLONED' };

test.each([1, 2, 3])(
  "a clone of an issuer's disk is refused whomever it meets first, and the issuer goes on, seed %i",
  async (seed) => {
    const { network, members, start } = await simulate({
      size: 3,
      disks: true,
      seed,
      delayMs: [1, 20],
    });
    const issuer = members[2];
    const entry = issuer.tokens.add({});
    await network.settle(issuer.flush({ peers: 'all' }));
    const clone = start({ disk: issuer.disk.copy() });
    await expect(network.settle(clone.ready)).rejects.toMatchObject(cloned);
    await network.settle(clone.close());
    const takes = members.map(({ tokens }) => tokens.take(entry.id));
    expect((await network.settle(Promise.all(takes))).filter(Boolean)).toEqual([entry]);
    expect(clone.log.said('ready')).toEqual([]);
  },
);

test("a clone of a voter's disk is refused, and the voter goes on", async () => {
  const { members, add, settle } = await simulateGroup({ size: 1, voters: 1, disks: true });
  const [voter] = members;
  await settle(voter.keys.set('code', 1));
  const clone = add({ disks: voter.disks.map((disk) => disk.copy()) });
  await expect(settle(clone.ready)).rejects.toMatchObject(cloned);
  expect(await settle(voter.keys.take('code'))).toBe(1);
});

test('two clones of a voter that meet once both are ready decide nothing, until one has gone', async () => {
  const { members, add, settle } = await simulateGroup({ size: 1, voters: 1, disks: true });
  const [voter] = members;
  await settle(voter.keys.set('code', 1));
  const clone = add({ disks: voter.disks.map((disk) => disk.copy()), seeds: [] });
  await settle(clone.ready);
  await settle(clone.join(voter.host.address));
  await settle(Promise.all([voter, clone].map((it) => it.flush({ peers: 1 }))));
  for (const { keys, log } of [voter, clone]) {
    await expect(settle(keys.take('code'))).rejects.toMatchObject({ code: 'NO_QUORUM' });
    expect(log.lines).toContainEqual(expect.objectContaining(cloned));
  }
  await settle(clone.close());
  expect(await settle(voter.keys.take('code'))).toBe(1);
});
