import { expect, test } from 'vitest';
import { MAX_FIRST_DIALS } from '../src/peers/mesh.js';
import { simulate } from './cluster.js';
import { stranger } from './stranger.js';

const total = (members, read) => members.reduce((sum, member) => sum + read(member.stats()), 0);

/** The names in the list with which `member` answers a hello that has `fields`. */
async function namesInAnswer(network, member, names, fields) {
  const link = await (await stranger(network)).dial(member);
  link.hello(fields);
  await network.until(() => link.controlMessages.length > 0);
  const list = Buffer.from(link.controlMessages[0].members);
  return names.filter((name) => list.includes(name));
}

async function named(size, options) {
  const cluster = await simulate();
  const names = Array.from({ length: size }, (_, index) => `<${index}>`);
  const first = cluster.start({ name: names[0], ...options });
  const seeds = [first.host.address, ...(options?.seeds ?? [])];
  for (const name of names.slice(1)) cluster.start({ ...options, name, seeds });
  await cluster.network.until(() => first.stats().members.alive === size);
  return { network: cluster.network, first, names };
}

test('a dial to a seed gets the whole list, and a dial to a known member a short one', async () => {
  const { network, first, names } = await named(14);
  expect(await namesInAnswer(network, first, names, {})).toEqual(names);
  const short = await namesInAnswer(network, first, names, { to: first.id });
  expect(short).toContain(names[0]);
  expect(short.length).toBeLessThan(10);
});

test('a member that is not ready names every member that its peer may have to wait for', async () => {
  const { network, first, names } = await named(14, {
    seeds: ['127.9.9.9:8199'],
    waitForSeeds: true,
  });
  expect(await namesInAnswer(network, first, names, { to: first.id })).toEqual(names);
  expect(first.stats().ready).toBe(false);
});

test('members that start at once connect few pairs twice, at a flat cost for each link', async () => {
  const perLink = async (size) => {
    const { network, start } = await simulate();
    const members = [start()];
    while (members.length < size) members.push(start({ seeds: [members[0].host.address] }));
    await network.run(3000);
    const ends = size * (size - 1);
    expect(total(members, ({ links }) => links.open)).toBe(ends);
    return {
      bytes: total(members, ({ links }) => links.bytesSent) / ends,
      connections: total(members, ({ links }) => links.opened) / ends,
    };
  };
  const [few, many] = [await perLink(16), await perLink(32)];
  expect(many.bytes).toBeLessThan(1.25 * few.bytes);
  expect(many.connections).toBeLessThan(1.4);
});

test('members that a newcomer cannot dial do not keep it from the others', async () => {
  const { network, members, start } = await simulate({ size: 3 * MAX_FIRST_DIALS });
  const [seed, , , , ...hidden] = members;
  const silent = new Set(hidden.map(({ address }) => address));
  const dialled = new Set();
  const link = (transport) => ({
    async listen() {
      const endpoint = await transport.listen((stream) => stream.destroy());
      const dial = (address, signal) => {
        dialled.add(address);
        if (!silent.has(address)) return endpoint.dial(address, signal);
        return new Promise((_, reject) => signal.addEventListener('abort', reject));
      };
      return { address: endpoint.address, close: () => endpoint.close(), dial };
    },
  });
  const newcomer = start({ seeds: [seed.address], link });
  await network.run(1000);
  expect([...dialled].filter((address) => silent.has(address))).toHaveLength(MAX_FIRST_DIALS);
  await network.until(() => dialled.size === members.length, 20_000);
  await network.run(1000);
  expect(newcomer.stats().links.open).toBe(members.length - hidden.length);
});

test('the lists heal after a split in which each side gained more than a short list holds', async () => {
  const { network, members, start } = await simulate({ size: 4 });
  const sides = [members.slice(0, 2), members.slice(2)];
  for (const side of sides) {
    while (side.length < 12) side.push(start({ seeds: [side[0].address] }));
  }
  const views = () =>
    sides.flat().map((member) => [member.stats().members.alive, member.stats().links.open]);
  network.partition(...sides.map((side) => side.map(({ host }) => host)));
  await network.run(40_000);
  expect(views()).toEqual(Array(24).fill([12, 11]));
  network.heal();
  await network.run(30_000);
  expect(views()).toEqual(Array(24).fill([24, 23]));
});

test('a process that is found at the address of a crashed member knows all once it is ready', async () => {
  const { network, members, start } = await simulate({ size: 12 });
  const { host } = members[5];
  network.crash(host);
  await network.run(200);
  const heir = start({ address: host.address, seeds: ['127.9.9.9:8199'], waitForSeeds: true });
  let confirmed;
  void heir.ready.then(async () => {
    confirmed = await heir.flush({ peers: 'all', timeout: 10_000 });
  });
  await network.until(() => confirmed !== undefined);
  expect(confirmed).toBe(members.length - 1);
});

test('voters that join through different members without `voters` found one group, even in a crowd', async () => {
  const { network, members, start } = await simulate({ size: 2, seed: 3 });
  await network.run(3000);
  const voters = members.map(({ address }) => start({ seeds: [address], atomic: { voters: 1 } }));
  await network.run(1);
  for (const { address } of members) {
    for (let count = 0; count < 10; count++) start({ seeds: [address] });
  }
  await network.run(800);
  expect(voters.flatMap(({ log }) => log.said('founded the atomic tier'))).toHaveLength(1);
});

test('a process that takes over an address before any dial to it has failed learns of all from one member', async () => {
  const { network, members, start } = await simulate({ size: 14 });
  const [finder, { host }, ...others] = members;
  network.partition(
    [host],
    others.map((member) => member.host),
  );
  network.crash(host);
  const heir = start({ address: host.address, seeds: ['127.9.9.9:8199'], waitForSeeds: true });
  const known = await network.settle(heir.ready.then(() => heir.members().map(({ id }) => id)));
  expect(known).toEqual(expect.arrayContaining([finder, ...others].map(({ id }) => id)));
});
