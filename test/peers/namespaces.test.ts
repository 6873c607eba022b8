import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';

const QUICK = 'probeIntervalMs=400,forgetAfterMs=1000,maxRetryIntervalMs=2000';
const ALLOW = ['--allow', '192.0.2.0/24'];

/** Each member's status, by name. */
const viewOf = async (member) =>
  Object.fromEntries((await member.get('/v1/members')).map(({ name, status }) => [name, status]));

const alive = (names) => Object.fromEntries([...names].map((name) => [name, 'alive']));

async function expectViews(members, view) {
  for (const member of members) await expect.poll(() => viewOf(member)).toEqual(view);
}

/** Members named a, b, c and so on, one on each host, with the first as their seed. */
async function startCluster(hosts, swim = QUICK) {
  const names = 'abcd'.slice(0, hosts.length);
  const members = [];
  for (const [at, host] of hosts.entries()) {
    const flags = ['--name', names[at], '--swim', swim, '--join', hosts[0].ip];
    // Only the seed is told whom to admit. The others take its word.
    if (at === 0) flags.push(...ALLOW);
    members.push(await host.startMember(flags));
  }
  await expectViews(members, alive(names));
  for (const member of members) {
    await expect.poll(async () => (await statsOf(member)).links.open).toBe(hosts.length - 1);
  }
  return members;
}

const statsOf = (member) => member.get('/v1/stats');
const logOf = (member) => member.output.stdout.trim().split('\n').map(JSON.parse);

async function letRoundsPass(member, rounds) {
  const probes = async () => (await statsOf(member)).swim.probes;
  const before = await probes();
  await expect.poll(probes, { interval: 200 }).toBeGreaterThanOrEqual(before + rounds);
}

test('two sides that have forgotten each other join again, and agree', async () => {
  const network = createNetwork();
  const hosts = [1, 2, 3, 4].map(() => network.addHost());
  const members = await startCluster(hosts);
  const [a, b, c, d] = members;
  await a.put('/v1/maps/m/doomed', 0);
  for (const member of members) await member.get('/v1/maps/m/doomed?wait=30s');

  network.partition(hosts.slice(0, 2), hosts.slice(2));
  await expectViews([a, b], alive('ab'));
  await expectViews([c, d], alive('cd'));
  await b.put('/v1/maps/m/left', 1);
  await d.put('/v1/maps/m/right', 2);
  await d.delete('/v1/maps/m/doomed');
  expect(await c.get('/v1/maps/m/left')).toBeUndefined();

  network.heal();
  const state = (member) => Promise.all([viewOf(member), member.get('/v1/maps/m')]);
  const items = [
    { key: 'left', value: 1 },
    { key: 'right', value: 2 },
  ];
  await expect
    .poll(() => Promise.all(members.map(state)), { timeout: 30_000 })
    .toMatchObject(Array(4).fill([alive('abcd'), { items }]));
});

test.each(['silent', 'refusing'])(
  'with a %s firewall between two of three, all stay alive and data reaches all',
  async (kind) => {
    const network = createNetwork();
    const hosts = [1, 2, 3].map(() => network.addHost());
    const members = await startCluster(hosts);
    const [a, , c] = members;
    hosts[0].block({ from: hosts[2], refuse: kind === 'refusing' });
    hosts[2].block({ from: hosts[0], refuse: kind === 'refusing' });

    await a.put('/v1/maps/m/a', 'from a');
    await c.put('/v1/maps/m/c', 'from c');
    expect(await c.get('/v1/maps/m/a?wait=30s')).toBe('from a');
    expect(await a.get('/v1/maps/m/c?wait=30s')).toBe('from c');
    await letRoundsPass(a, 15);

    await expectViews(members, alive('abc'));
    expect((await statsOf(members[1])).swim.relayed).toBeGreaterThan(0);
    expect(members.flatMap(logOf).filter(({ msg }) => msg === 'member dead')).toEqual([]);
  },
);

test.each(['0.0.0.0', '::'])(
  'bound to %s, with a link-local interface first, it advertises what peers reach',
  async (wildcard) => {
    const network = createNetwork();
    const hosts = [1, 2].map(() => network.addHost({ linkLocalFirst: true }));
    expect(hosts[0].run('ip -4 -oneline address')).toMatch(/169\.254\.0\.1.*\n.*192\.0\.2\.1/);
    const flags = ['--host', wildcard, '--swim', QUICK];
    const a = await hosts[0].startMember([...flags, ...ALLOW, '--name', 'a']);
    const b = await hosts[1].startMember([...flags, '--name', 'b', '--join', a.address]);
    expect([a.address, b.address]).toEqual(hosts.map(({ ip }) => `${ip}:8199`));

    await letRoundsPass(a, 4);
    await expectViews([a, b], alive('ab'));
    for (const member of [a, b]) {
      expect((await statsOf(member)).swim.datagramsReceived).toBeGreaterThan(2);
    }
  },
);

test('with UDP blocked, members stay alive, warn once, and see a leave and a crash', async () => {
  const network = createNetwork();
  const hosts = [1, 2, 3, 4].map(() => network.addHost());
  for (const host of hosts) host.block({ only: 'udp' });
  const [a, b, c, d] = await startCluster(hosts, 'probeIntervalMs=400');
  await letRoundsPass(a, 12);
  await expectViews([a, b, c, d], alive('abcd'));

  await c.kill('SIGTERM');
  await d.kill('SIGKILL');
  await expectViews([a, b], { ...alive('ab'), c: 'left', d: 'dead' });
  expect(logOf(a).filter(({ msg }) => msg.includes('UDP seems blocked'))).toHaveLength(1);
});
