import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';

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
