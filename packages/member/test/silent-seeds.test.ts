import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { contents, Disk, simulate } from './cluster.js';

const [A, B, C, D] = [1, 2, 3, 4].map((host) => `127.0.9.${host}:8199`);
const ports = [8199, 8200, 8201, 8202];
const rangeOn = (host) => ports.map((port) => `${host}:${port}`);

/** A link transport on which `codeAt` may fail a dial, or lead it to another address. */
const diverted =
  (codeAt, addressOf = (to) => to) =>
  (transport) => ({
    async listen(accept) {
      const endpoint = await transport.listen(accept);
      const dial = async (to, ...rest) => {
        const code = codeAt(to);
        if (code) throw Object.assign(new Error(code), { code });
        return endpoint.dial(addressOf(to), ...rest);
      };
      return { ...endpoint, dial };
    },
  });

const silentAt =
  (...hosts) =>
  (to) =>
    hosts.some((it) => to.startsWith(it)) && 'ETIMEDOUT';
const waits = ({ log }) => log.lines.filter(({ message }) => /waiting for seeds/.test(message));

test('a new member behind a firewall waits, says for whom, and is ready only with the data', async () => {
  const { network, members, start } = await simulate({ size: 2 });
  members[0].map.set('key', 1);
  const seeds = members.map(({ address }) => address);
  network.partition(
    [network.host(A)],
    members.map(({ host }) => host),
  );
  const member = start({ address: A, seeds: [...seeds, A] });
  const whenReady = member.ready.then(() => contents(member));
  await network.run(50_000);
  expect(waits(member)).toMatchObject([
    { seeds, message: expect.stringContaining('readyTimeout') },
  ]);
  expect(member.health().status).not.toBe('ok');
  network.heal();
  expect(await network.settle(whenReady)).toEqual({ key: 1 });
});

test.each(['EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH'])('%s is silence too', async (code) => {
  const { network, start } = await simulate();
  const member = start({ seeds: [B], link: diverted(() => code) });
  await network.run(60_000);
  expect(member.isReady).toBe(false);
});

test.each([
  ['itself and a silent seed', [A, B], false],
  ['a host that refuses and a silent one', [B, C], false],
  ['itself under two names and a silent seed', [A, 'own:8199', B], false],
  ['itself, a name with no host and a silent seed', [A, 'nowhere:8199', B], false],
  ['itself, a host that refuses and a silent one', [A, B, C], true],
  ['only hosts that refuse', [C, D], true],
])('with %s, it is ready: %s', async (_, seeds, isReady) => {
  const { network, start } = await simulate();
  const codeAt = (to) => (to === 'nowhere:8199' ? 'ENOTFOUND' : silentAt(B)(to));
  const link = diverted(codeAt, (to) => (to === 'own:8199' ? A : to));
  const member = start({ address: A, seeds, link });
  await network.run(isReady ? 5_100 : 60_000);
  expect(member.isReady).toBe(isReady);
});

test('two of three start a cluster while the third machine is off', async () => {
  const { start, formed } = await simulate();
  const options = { seeds: [A, B, C], link: diverted(silentAt(C)) };
  expect(await formed([A, B].map((address) => start({ address, ...options })))).toBeLessThan(5_100);
});

test.each([
  [['own', '127.0.9.2'], false],
  [['own', '127.0.9.2', '127.0.9.3'], true],
])('on a range, each of the hosts %j counts once, so it is ready: %s', async (hosts, isReady) => {
  const { network, start } = await simulate();
  const link = diverted(silentAt('127.0.9.2'), (to) => to.replace('own', '127.0.9.1'));
  const member = start({ address: A, ports, seeds: hosts.flatMap(rangeOn), link });
  await network.run(60_000);
  expect(member.isReady).toBe(isReady);
});

test('a silent seed that discovery drops is no longer waited for', async () => {
  const { network, start } = await simulate();
  const discovery = Object.assign(new EventEmitter(), { hasAnswered: true, peers: () => [A, B] });
  const member = start({ address: A, discovery, link: diverted(silentAt(B)) });
  await network.run(60_000);
  expect(member.isReady).toBe(false);
  discovery.emit('peer-removed', B);
  expect(member.isReady).toBe(true);
});

test('a silent address that only its disk names is absent', async () => {
  const { network, start, restart, formed } = await simulate();
  const other = start({ address: B });
  const member = start({ seeds: [B], disk: new Disk() });
  await formed([member, other]);
  await network.settle(member.close());
  const again = restart(member, { link: diverted(silentAt(B)) });
  await expect(network.settle(again.ready, 5_100)).resolves.toBeUndefined();
});

test('readyTimeout ends the wait, for the atomic tier too', async () => {
  const { network, start } = await simulate();
  const link = diverted(silentAt(B));
  const member = start({ seeds: [B], link, readyTimeoutMs: 20_000, atomic: { voters: 1 } });
  expect(await network.until(() => member.isReady)).toBe(20_000);
  await network.until(() => member.quorum().state === 'available', 5_000);
  await network.run(120_000);
  expect(waits(member)).toHaveLength(1);
});
