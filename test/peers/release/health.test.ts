import { expect, test } from 'vitest';
import { cli, startNode } from '../../support/processes.js';
import { bothWays, type Member, startCluster, startVersion } from '../../support/versions.js';

const findingsOf = (member: Member) =>
  member.run((db) => db.health().findings.map(({ code, members }) => ({ code, members })));

test.each(bothWays)("a %s member's full store is a finding on a %s one", async (from, to) => {
  const full = await startVersion(from, { limits: { maxBytes: 100_000 } });
  const peer = await startVersion(to, { join: full.address });
  const id = await full.run((db) => db.id);
  const overfill = full.run((db) => {
    for (let n = 0; n < 200; n++) db.createMap('large').set(`${n}`, 'x'.repeat(1000));
  });
  await expect(overfill).rejects.toMatchObject({ code: 'STORE_FULL' });
  await expect.poll(() => findingsOf(peer)).toContainEqual({ code: 'STORE_FULL', members: [id] });

  await full.run((db) => db.createMap('large').clear());
  for (const member of [full, peer]) await expect.poll(() => findingsOf(member)).toEqual([]);
  await peer.close();
});

test.each(bothWays)('a %s member tells a later %s one of a death', async (from, to) => {
  const [survivor, leaver, doomed] = await startCluster([from, from, to]);
  const deaths = [{ code: 'MEMBER_DOWN', members: [await doomed.run((db) => db.id)] }];
  await doomed.crash();
  await expect.poll(() => survivor.run((db) => db.stats().members.dead)).toBe(1);
  // So the newcomer takes this one's place, and does not make up for the death.
  await leaver.close();

  const newcomer = await startVersion(to, { join: survivor.address });
  for (const member of [survivor, newcomer]) {
    await expect.poll(() => findingsOf(member)).toEqual(deaths);
  }
});

test('the doctor diagnoses members of both versions, and tells a death once', async () => {
  const [released, current, doomed] = await startCluster(['released', 'current', 'released'], {
    api: true,
  });
  const doctor = async () => {
    const { stdout } = await startNode([cli, 'doctor', '--json', '--url', released.address]).ended;
    return JSON.parse(stdout);
  };
  expect(await doctor()).toMatchObject({ isHealthy: true, members: [{}, {}, {}], findings: [] });

  await doomed.crash();
  for (const { run } of [released, current]) {
    await expect.poll(() => run((db) => db.stats().members.dead)).toBe(1);
  }
  const dead = { code: 'MEMBER_DOWN', message: expect.stringContaining(doomed.address) };
  expect(await doctor()).toMatchObject({ isHealthy: true, findings: [dead] });
  await current.close();
  expect(await doctor()).toMatchObject({ members: [{}], findings: [dead] });
  await released.close();
});
