import { expect, test } from 'vitest';
import { allAlive, bytesPerSecond, simulate, start, text } from './cluster.js';

/** Joins, leaves, crashes, pauses, cuts and changes of payload at random, on a bad network. */
async function churn(seed: number) {
  const { network, members } = await simulate({ size: 8, seed });
  const { random } = network.host();
  const below = (limit) => Math.floor(random.fraction() * limit);
  // The first member is everyone's seed, so it stays.
  const [first] = members;
  const any = () => members[below(members.length)];
  const remove = () => members.splice(1 + below(members.length - 1), 1)[0];
  const join = ({ swim }) => void swim.join(first.address).catch(() => {});
  const steps = [
    async () => join(members[members.push(await start(network)) - 1]),
    () => void remove()?.swim.leave(),
    () => members.length > 1 && network.crash(remove()),
    () => network.pause(any(), below(15_000)),
    () => network.cut(any(), any()),
    () => any().swim.setPayload(text('x'.repeat(below(1200)))),
    () => network.heal(),
  ];
  members.forEach(join);
  network.configure({ loss: 0.2, duplication: 0.1, delayMs: [1, 200] });
  for (let count = 0; count < 40; count++) {
    await steps[below(steps.length)]();
    await network.run(below(4000));
  }
  network.heal();
  network.configure({ loss: 0, duplication: 0, delayMs: [1, 3] });
  await network.run(120_000);
  return members;
}

const byId = (a, b) => a.id.localeCompare(b.id);

test.each(Array.from({ length: 25 }, (_, seed) => seed))(
  'after churn with seed %i, every list is the truth',
  async (seed) => {
    const members = await churn(seed);
    const truth = members.map(({ swim }) => swim.self).sort(byId);
    for (const { swim } of members) {
      expect(swim.members().sort(byId)).toEqual(truth);
      expect(swim.stats().sendErrors).toBe(0);
    }
  },
);

test('a seed replays exactly', async () => {
  const run = async () => (await churn(3)).map(({ swim, events }) => [swim.stats(), events]);
  expect(await run()).toEqual(await run());
});

test('an idle member sends under 120 bytes a second, whatever the size of the cluster', async () => {
  const rates = [];
  for (const size of [3, 300]) {
    const { network, members } = await simulate({ size, record: false, payload: text('name') });
    rates.push(await bytesPerSecond(network, members));
  }
  expect(rates[0]).toBeLessThan(120);
  expect(rates[1] / rates[0]).toBeCloseTo(1, 1);
});

test('nobody is declared dead in ten minutes at 10% loss', async () => {
  const { network, members } = await simulate({ size: 50 });
  network.configure({ loss: 0.1 });
  await network.run(600_000);
  expect(members.flatMap(({ events }) => events).filter((e) => e.status === 'dead')).toEqual([]);
  network.configure({ loss: 0 });
  await network.until(() => allAlive(members), 5000);
});
