import { EventEmitter } from 'node:events';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';
import { Admission } from '../../links/src/admission/admission.js';
import { ThrottledLog } from '../../log/src/throttled-log.js';
import { agree, Disk, recordingLog, simulate } from './cluster.js';
import { stranger } from './stranger.js';

const at = (number) => `192.0.2.${number}:8199`;
const allowing = (...allow) => ({ admission: { allow } });
const alarms = (...members) =>
  members.flatMap(({ log }) => log.lines.filter(({ level }) => level !== 'info'));
const REFUSED = 'refused a host that is not admitted';
const WAS_REFUSED = 'a peer does not admit this member';

/** A seed that allows the whole range, and members that know only the seed. */
async function behindSeed(size, options = {}) {
  const simulation = await simulate();
  const { start, formed } = simulation;
  const members = [start({ address: at(1), ...allowing('192.0.2.0/24'), ...options })];
  while (members.length < size) {
    members.push(start({ address: at(members.length + 1), seeds: [at(1)], ...options }));
  }
  await formed(members);
  return { ...simulation, members };
}

test('a stranger learns and changes nothing, is never ready, and both sides say why', async () => {
  const { network, start } = await simulate();
  const seed = start({ address: at(1) });
  const other = start({ address: at(2), seeds: [at(1)] });
  seed.map.set('ours', 1);
  other.map.set('theirs', 2);
  await network.run(170_000);

  expect([[...seed.map], [...other.map]]).toEqual([[['ours', 1]], [['theirs', 2]]]);
  expect([seed.members().length, other.members().length]).toEqual([1, 1]);
  expect(other.stats().ready).toBe(false);
  expect(seed.stats().trust.linksRefused).toBeGreaterThan(15);
  const advice = { code: 'NOT_ADMITTED', reason: expect.stringMatching(/"secret".*"allow"/) };
  const thrice = (fields) => Array(3).fill({ ...advice, ...fields });
  expect(alarms(seed)).toMatchObject(thrice({ message: REFUSED, host: '192.0.2.2' }));
  expect(alarms(other)).toMatchObject(thrice({ message: WAS_REFUSED, address: at(1) }));
});

test('the refusal is all that a stranger gets, whatever its hello says', async () => {
  const { network, start } = await simulate();
  const seed = start({ address: at(1) });
  await network.settle(seed.ready);
  const link = await (await stranger(network, { address: at(2) })).dial(seed);
  link.hello({ cluster: 'other', sources: ['192.0.2.2'] });
  await network.run(5_000);
  expect(link.controlMessages).toEqual([
    { type: 'refusal', code: 'NOT_ADMITTED', reason: expect.any(String) },
  ]);
  expect([link.isClosed, seed.admits('192.0.2.2')]).toEqual([true, false]);
});

test("a stranger's datagrams are counted, and never reach SWIM", async () => {
  const { network, start } = await simulate();
  const seed = start({ address: at(1) });
  await network.settle(seed.ready);
  for (let number = 2; number < 202; number++) {
    const endpoint = await network.settle(network.host(at(number)).datagram.bind(() => {}));
    endpoint.send(Uint8Array.of(1, 2, 3), at(1));
  }
  await network.run(10_000);
  expect(seed.stats()).toMatchObject({
    trust: { datagramsDropped: 200 },
    swim: { datagramsReceived: 0 },
  });
  expect(alarms(seed)).toHaveLength(10);
});

test.each([
  ['192.0.2.9:1', ['192.0.2.8/30'], true],
  ['192.0.2.12:1', ['192.0.2.8/30'], false],
  ['192.0.2.9:1', ['192.0.2.9'], true],
  ['[::ffff:192.0.2.9]:1', ['192.0.2.0/24'], true],
  ['[::ffff:c000:209]:1', ['192.0.2.0/24'], true],
  ['[::ffff:192.0.2.9]:1', [], false],
  ['[2001:DB8:0::9]:1', ['2001:db8::/64'], true],
  ['[2001:db8:1::9]:1', ['2001:db8::/64', '0.0.0.0/0'], false],
  ['[fe80::9%eth0]:1', ['fe80::/10'], true],
  ['[fe80::9%eth0]:1', [], false],
  ['127.3.2.1:1', [], true],
  ['[::1]:1', [], true],
  ['[::ffff:127.0.0.1]:1', [], true],
  ['pipe/7', [], true],
])('a caller at %s, with allow %j, is admitted: %s', async (address, allow, isAdmitted) => {
  const { network, start } = await simulate();
  const seed = start({ address: at(1), ...allowing(...allow) });
  await network.settle(seed.ready);
  const caller = start({ address });
  const failure = await network.settle(caller.join(at(1)).catch((error) => error.code));
  expect(failure).toBe(isAdmitted ? undefined : 'JOIN_FAILED');
  expect(caller.log.said(WAS_REFUSED)).toHaveLength(isAdmitted ? 0 : 1);
});

test('over transports that check a secret, the host does not matter to a peer', async () => {
  const { start, formed } = await simulate();
  const admission = { isSecured: true };
  const seed = start({ address: at(1), admission });
  await formed([seed, start({ address: at(2), seeds: [at(1)], admission })]);
  expect([seed.admits('192.0.2.2'), seed.admits('192.0.2.3')]).toEqual([true, false]);
});

test('a newcomer that the seed admitted links to all within seconds, and nobody warns', async () => {
  const { network, members, start, formed } = await behindSeed(8);
  members.push(start({ address: at(20), seeds: [at(1)] }));
  await formed(members, 3_000);
  await network.run(60_000);
  expect(members.some((it) => it.stats().trust.linksRefused > 0)).toBe(true);
  expect(alarms(...members)).toEqual([]);
});

test('a call of join admits its host, even if it failed', async () => {
  const { network, start, formed } = await simulate();
  const [a, b] = [1, 2].map((number) => start({ address: at(number) }));
  await network.settle(Promise.all([a.ready, b.ready]));
  await expect(network.settle(a.join(at(2)))).rejects.toThrow(/"secret".*"allow"/);
  await network.settle(b.join(at(1)));
  await formed([a, b]);
});

test('a member stays admitted when discovery drops it, and not for long once it has left', async () => {
  const { network, start, formed } = await simulate();
  const discovery = new EventEmitter();
  const a = start({ address: at(1), discovery });
  for (const number of [2, 3]) discovery.emit('peer-added', at(number));
  const b = start({ address: at(2), seeds: [at(1)] });
  await formed([a, b]);
  expect(a.admits('192.0.2.3')).toBe(true);

  for (const number of [2, 3]) discovery.emit('peer-removed', at(number));
  network.resetLinks(a.host, b.host);
  await network.run(60_000);
  await formed([a, b], 0);
  expect([a.admits('192.0.2.2'), a.admits('192.0.2.3')]).toEqual([true, false]);
  expect(a.stats().trust).toEqual({ linksRefused: 0, datagramsDropped: 0 });

  await network.settle(b.close());
  await network.run(11_000);
  expect(a.admits('192.0.2.2')).toBe(false);
});

test('a name counts by its addresses, follows a move, and outlasts a resolver that is down', async () => {
  const { network, start } = await simulate();
  let answer = async () => ['192.0.2.2', '2001:DB8::0:2'];
  let lookUps = 0;
  const resolver = { lookUp: () => ++lookUps && answer() };
  const a = start({ address: at(1), seeds: ['peer.test:8199'], admission: { resolver } });
  const admitted = () => ['192.0.2.2', '2001:db8::2', '192.0.2.3'].map((ip) => a.admits(ip));
  await network.run(100);
  expect(admitted()).toEqual([true, true, false]);

  answer = () => Promise.reject(Object.assign(new Error('down'), { code: 'EAI_AGAIN' }));
  await network.run(70_000);
  expect(admitted()).toEqual([true, true, false]);

  await network.run(3_000);
  answer = async () => ['192.0.2.3'];
  const before = lookUps;
  await network.settle(start({ address: at(3), seeds: [at(1)] }).ready, 1_000);
  expect(admitted()).toEqual([false, false, true]);
  expect(lookUps).toBe(before + 1);
});

test('stored peers admit each other after a restart of all', async () => {
  const { network, start, restart, formed } = await simulate();
  const a = start({ address: at(1), disk: new Disk(), ...allowing('192.0.2.2') });
  const b = start({ address: at(2), disk: new Disk(), seeds: [at(1)] });
  await formed([a, b]);
  await network.settle(Promise.all([a.flush(), b.flush()]));
  const restarted = [restart(a), restart(b)];
  await formed(restarted);
  await network.run(10_000);
  expect(alarms(...restarted)).toEqual([]);
});

test('a member whose packets come from another address is heard by all', async () => {
  const { network, start, formed } = await simulate();
  const translated = (receive) => (what, from) =>
    receive(what, from.replace('192.0.2.3:', '198.51.100.3:'));
  function startBehindNat(address, options) {
    const { datagram, link } = network.host(address);
    const openNetwork = () => ({
      datagram: {
        async bind(receive) {
          const endpoint = await datagram.bind(translated(receive));
          const send = (bytes, to) => endpoint.send(bytes, to.replace('198.51.100.', '192.0.2.'));
          const { maxDatagramBytes } = endpoint;
          return { address, maxDatagramBytes, send, close: () => endpoint.close() };
        },
      },
      link: { listen: (accept) => link.listen(translated(accept)) },
    });
    return start({ address, openNetwork, ...options });
  }
  const members = [
    startBehindNat(at(1), allowing('192.0.2.2', '198.51.100.3')),
    ...[2, 3].map((number) => startBehindNat(at(number), { seeds: [at(1)] })),
  ];
  await formed(members);
  const { trust } = members[1].stats();
  await network.run(60_000);
  expect(members[1].stats().trust).toEqual(trust);
  expect(alarms(...members)).toEqual([]);
});

test('members that only a dead seed admitted heal a split that outlasts their lists', async () => {
  const { network, members, formed } = await behindSeed(3, { swim: { forgetAfterMs: 5_000 } });
  const [seed, b, c] = members;
  network.crash(seed.host);
  network.partition([b.host], [c.host]);
  await network.run(10 * 60_000);
  expect([b.members().length, c.members().length]).toEqual([1, 1]);
  b.map.set('key', 1);

  network.heal();
  await formed([b, c], 120_000);
  await network.until(agree([b, c]), 5_000);
});

test("a dead member's host is a stranger after a day", async () => {
  const network = new SimulatedNetwork({ seed: 1 });
  const { clock } = network.host();
  const admission = new Admission(clock, new ThrottledLog(recordingLog(), clock));
  admission.memberLives('id', [at(2)]);
  admission.memberGone('id', 'dead');
  await network.run(23.9 * 3_600_000);
  expect(admission.admitsIp('192.0.2.2')).toBe(true);
  await network.run(0.2 * 3_600_000);
  expect(admission.admitsIp('192.0.2.2')).toBe(false);
});

test('a name is still followed after a look-up that outlasted the interval', async () => {
  const network = new SimulatedNetwork({ seed: 1 });
  const { clock } = network.host();
  const answers = [new Promise((resolve) => clock.after(40_000, () => resolve(['192.0.2.2'])))];
  const resolver = { lookUp: async () => answers.shift() ?? ['192.0.2.3'] };
  const admission = new Admission(clock, new ThrottledLog(recordingLog(), clock), { resolver });
  admission.seedNamed('peer.test:8199', 'options');
  await network.run(41_000);
  expect(admission.admitsIp('192.0.2.2')).toBe(true);
  await network.run(60_000);
  expect(admission.admitsIp('192.0.2.2')).toBe(false);
});
