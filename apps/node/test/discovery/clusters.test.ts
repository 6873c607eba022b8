import { EventEmitter } from 'node:events';
import { createServer, discovery } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { startDnsServer } from '../../../../packages/discovery/test/dns-server.js';
import { mockAws } from '../../../../packages/discovery-elb/test/mock-aws.js';
import { aliveAt, expectOneCluster, hosts, membersFoundBy } from './members.js';

const name = 'peers.test';
const interval = 20;

async function behindDns() {
  const { zone, servers, close } = await startDnsServer();
  onTestFinished(close);
  return {
    start: await membersFoundBy((port) => discovery.dns({ name, servers, port, interval })),
    list: (A) => Object.assign(zone, { [name]: { A } }),
    fail: () => Object.assign(zone, { [name]: 'SERVFAIL' }),
  };
}

async function behindElb() {
  const aws = await mockAws();
  const options = { region: 'us-east-1', elbName: 'web', interval };
  const targetsOf = (ips) => ips.map((ip, n) => ({ id: `i-${n}`, ip }));
  return {
    start: await membersFoundBy((port) => ({ type: 'elb', options: { ...options, port } })),
    list: (ips) => Object.assign(aws, { faults: {}, targets: targetsOf(ips) }),
    fail: () => Object.assign(aws.faults, { DescribeInstanceHealth: [403, 'AccessDenied'] }),
  };
}

test('a name gives nothing, then one member itself, then all, and one cluster forms', async () => {
  const { start, list } = await behindDns();
  const [a, b] = hosts.slice(0, 2).map(start);
  await Promise.all([a.db.ready, b.db.ready]);
  a.db.createMap('early').set('a', 1);
  list([hosts[2]]);
  const c = start(hosts[2]);
  await c.db.ready;
  c.db.createMap('early').set('c', 3);
  list(hosts);
  await expectOneCluster([a, b, c]);
  const early = b.db.createMap('early');
  await expect.poll(() => [early.get('a'), early.get('c')]).toEqual([1, 3]);
});

test('three members behind a load balancer form a cluster with no seed', async () => {
  const { start, list } = await behindElb();
  list(hosts);
  await expectOneCluster(hosts.map(start));
});

test.each([
  ['DNS', behindDns, name],
  ['AWS', behindElb, 'elasticloadbalancing:DescribeInstanceHealth'],
])('an outage of %s keeps the cluster whole and a new member unready', async (_, behind, words) => {
  const { start, list, fail } = await behind();
  list(hosts.slice(0, 2));
  const old = hosts.slice(0, 2).map(start);
  await expectOneCluster(old);

  fail();
  const newcomer = start(hosts[2]);
  // Seven polls with back-off outlast the wait that an emitter without `hasAnswered` would get.
  await expect.poll(() => newcomer.errors.length).toBeGreaterThanOrEqual(7);
  expect(old.map(aliveAt)).toEqual([2, 2]);
  const statuses = await Promise.all([...old, newcomer].map(({ readyz }) => readyz()));
  expect(statuses).toEqual([200, 200, 503]);
  expect(newcomer.errors[0].message).toContain(words);

  list(hosts);
  await expectOneCluster([...old, newcomer]);
  expect(await newcomer.readyz()).toBe(200);
});

test("an application's own emitter finds peers, and one that it removes stays a member", async () => {
  const emitter = new EventEmitter();
  const [a, b] = [{}, { discovery: emitter }].map((options) => {
    const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
    onTestFinished(() => db.close());
    return { db };
  });
  await a.db.ready;
  emitter.emit('peer-added', `http://${a.db.address}`);
  await expect.poll(() => aliveAt(b)).toBe(2);
  emitter.emit('peer-removed', `http://${a.db.address}`);
  await expectOneCluster([a, b]);
});
