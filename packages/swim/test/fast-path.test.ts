import { expect, test } from 'vitest';
import { allSee, bareCodec, idOf, simulate, withCode } from './cluster.js';

test.each([
  ['native', undefined],
  ['bare', bareCodec],
])(
  'one report of a crash makes it dead for all within 0.8 s, in the %s format',
  async (_, codec) => {
    const { network, members } = await simulate({ size: 5, codec });
    const crashed = members.pop();
    network.crash(crashed);
    members[0].swim.reportRefused(crashed.id);
    expect(await network.until(() => allSee(members, crashed, 'dead'))).toBeLessThan(800);
  },
);

test('a member that a relay reaches stays alive', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, , c] = members;
  network.partition([a], [c]);
  a.swim.reportRefused(c.id);
  await network.run(10_000);
  expect(a.statusesOf(c)).toEqual(['alive']);
});

test.each([
  ['native', undefined],
  ['bare', bareCodec],
])('with no relay that answers there is only a suspicion, in the %s format', async (_, codec) => {
  const { network, members } = await simulate({ size: 5, codec });
  const [a, ...others] = members;
  network.partition([a], others);
  a.swim.reportRefused(others[0].id);
  await network.run(2000);
  expect(a.statusesOf(others[0])).toEqual(['alive', 'suspect']);
});

test('a death by the fast path can be refuted', async () => {
  const { network, members } = await simulate({ size: 3 });
  const [a, b] = members;
  network.pause(b, 2000);
  a.swim.reportRefused(b.id);
  await network.run(5000);
  expect(a.statusesOf(b)).toEqual(['alive', 'dead', 'alive']);
});

test('repeated and pointless reports start no more probes', async () => {
  const { members } = await simulate({ size: 3 });
  const [a, b] = members;
  const { probes } = a.swim.stats();
  for (const id of [b.id, b.id, a.id, idOf(1)]) a.swim.reportRefused(id);
  expect(a.swim.stats().probes).toBe(probes + 1);
  expect(() => a.swim.reportRefused(b.address)).toThrow(withCode('INVALID_ID'));
});
