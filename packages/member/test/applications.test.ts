import { expect, test } from 'vitest';
import { contents, simulate } from './cluster.js';

const ports = [8199, 8200, 8201, 8202];
const at = (port) => `127.0.9.1:${port}`;
const OTHER = {
  code: 'OTHER_APPLICATION',
  message: expect.stringMatching(/"blog".*port.*cluster/),
};

/** A host on which `shop` has workers on the first ports of the range. */
async function withShop(workers, seed = 1) {
  const world = await simulate({ seed });
  const start = (application, port, options = {}) =>
    world.start({ application, address: at(port), ports, ...options });
  const shop = ports.slice(0, workers).map((port) => start('shop', port));
  await world.formed(shop);
  shop[0].map.set('session', 1);
  return { ...world, start, shop };
}

const everSeenBy = (member) => member.log.said('member alive').map((line) => line.member.id);

test("a member whose range holds another application's rejects ready, shares nothing and closes", async () => {
  const { network, start, shop } = await withShop(2);
  const blog = start('blog', 8201);
  blog.map.set('post', 1);
  await expect(network.settle(blog.ready, 100)).rejects.toMatchObject(OTHER);
  await network.run(30_000);
  expect([contents(shop[0]), contents(blog)]).toEqual([{ session: 1 }, { post: 1 }]);
  expect(everSeenBy(shop[0])).not.toContain(blog.id);
  expect(blog.closing.aborted).toBe(true);
});

test('the application that runs can still start workers beside the stranger', async () => {
  const { network, start } = await withShop(1);
  const blog = start('blog', 8200, { ports: [] });
  await network.settle(blog.ready);
  const worker = start('shop', 8201);
  expect(await network.settle(worker.ready.then(() => contents(worker)))).toEqual({ session: 1 });
  await network.run(30_000);
  expect([contents(blog), blog.members().length]).toEqual([{}, 1]);
});

test('two that start at one moment do not join', async () => {
  const { network, start } = await simulate();
  const both = ['shop', 'blog'].map((application, index) =>
    start({ application, address: at(ports[index]), ports }),
  );
  const outcomes = await network.settle(Promise.allSettled(both.map(({ ready }) => ready)));
  expect(outcomes.map(({ status }) => status)).toContain('rejected');
  expect(both.map((it) => it.stats().links.opened)).toEqual([0, 0]);
});

test('a member that states none joins any, and does not make another ready', async () => {
  const { network, start, shop, formed } = await withShop(1);
  const plain = start(undefined, 8200);
  await formed([...shop, plain]);
  expect(contents(plain)).toEqual({ session: 1 });
  // So the data of the one that states none comes first.
  network.pause(shop[0], 1_000);
  await expect(network.settle(start('blog', 8201).ready)).rejects.toMatchObject(OTHER);
});

test.each([1, 2])(
  'gossip does not join whoever takes the port of a crashed one (seed %i)',
  async (seed) => {
    const world = await withShop(3, seed);
    const [gone, ...rest] = world.shop;
    world.network.crash(gone);
    const blog = world.start('blog', 8199, { ports: [] });
    rest[0].setTags({ news: 'to spread' });
    await world.network.run(120_000);
    expect([contents(blog), everSeenBy(blog).filter((id) => id !== blog.id)]).toEqual([{}, []]);
    expect(rest.flatMap(everSeenBy)).not.toContain(blog.id);
  },
);

test('one application still finds a restarted member that has no seed', async () => {
  const { network, start, restart, formed } = await simulate();
  const first = start({ application: 'shop' });
  const second = start({ application: 'shop', seeds: [first.host.address] });
  await formed([first, second]);
  network.crash(second);
  await network.run(120_000);
  first.map.set('key', 1);
  const again = restart(second, { application: 'shop' });
  await formed([first, again], 120_000);
  await network.run(1_000);
  expect(contents(again)).toEqual({ key: 1 });
});

test('applications that are told to join do, and heal a long split', async () => {
  const { network, start, shop, formed } = await withShop(2);
  const mailer = start('mailer', 9000, { ports: [], seeds: [at(8199)] });
  await formed([...shop, mailer]);
  network.partition(
    [mailer.host],
    shop.map(({ host }) => host),
  );
  await network.run(120_000);
  network.heal();
  await formed([...shop, mailer], 60_000);
  expect(contents(mailer)).toEqual({ session: 1 });
});
