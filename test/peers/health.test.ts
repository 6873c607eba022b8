import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';
import { cli, startNode } from '../support/processes.js';
import { startCluster } from '../support/versions.js';

const codesOf = async (member) => (await member.get('/v1/health')).findings.map((it) => it.code);

test('a cut turns health on both sides, and mending it turns it back', async () => {
  const network = createNetwork();
  const hosts = [1, 2, 3].map(() => network.addHost());
  const flags = ['--join', hosts[0].ip, '--allow', '192.0.2.0/24'];
  const members = [];
  for (const host of hosts) members.push(await host.startMember(flags));
  const links = async (member) => (await member.get('/v1/stats')).links.open;
  await expect.poll(() => Promise.all(members.map(links))).toEqual([2, 2, 2]);
  const all = () => Promise.all(members.map(codesOf));
  await expect.poll(all).toEqual([[], [], []]);

  network.partition(hosts.slice(0, 2), hosts.slice(2));
  await expect
    .poll(all, { timeout: 30_000 })
    .toEqual([['MEMBER_DOWN'], ['MEMBER_DOWN'], ['CUT_OFF', 'MEMBER_DOWN', 'MEMBER_DOWN']]);
  network.heal();
  await expect.poll(all, { timeout: 40_000 }).toEqual([[], [], []]);
});

test('the doctor diagnoses released members, and a death is told once in a mixed cluster', async () => {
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
  const dead = { code: 'MEMBER_DOWN', detail: expect.stringContaining(doomed.address) };
  expect(await doctor()).toMatchObject({ isHealthy: true, findings: [dead] });
  await current.close();
  expect(await doctor()).toMatchObject({ members: [{}], findings: [dead] });
  await released.close();
});
