import { expect, test } from 'vitest';
import { recordingChannel } from '../../links/test/pair.js';
import { agree, simulate } from './cluster.js';

test('a further channel runs among the members that have it, beside one that does not', async () => {
  const { network, members, start, formed } = await simulate({ size: 1 });
  const [plain] = members;
  const channels = [0, 1].map(() => recordingChannel(100, { feature: 'extra' }));
  const [a, b] = channels.map((it) => start({ seeds: [plain.address], channels: [it] }));
  await formed([plain, a, b]);
  await network.run(1_000);
  channels[0].sender.send(Buffer.from('hello'));
  a.map.set('key', 1);
  await network.until(agree([plain, a, b]), 1_000);
  await network.settle(a.close());
  await network.run(100);
  expect(channels[1].frames).toEqual([Buffer.from('hello')]);
  expect(new Set(channels[1].events)).toEqual(
    new Set(['open', 'close'].map((it) => `${it} ${a.stats().id}`)),
  );
});
