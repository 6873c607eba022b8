import { expect, test } from 'vitest';
import { Disk } from './disk.js';
import { simulateStores } from './stores.js';

test('writes made during the load stay, though the store retires and resumes before it ends', async () => {
  const { network, start } = simulateStores({ size: 0 });
  const disk = new Disk();
  const first = start({ disk });
  for (const key of ['before', 'after']) first.createMap('m').set(key, 'stored');
  await network.settle(first.close());
  await network.run(5);

  const second = start({ disk });
  const map = second.createMap('m');
  map.set('before', 'new');
  second.retire(1000);
  second.resume();
  map.set('after', 'new');
  await network.settle(second.loaded);
  for (const key of ['before', 'after'])
    expect(map.siblings(key).map(({ value }) => value)).toEqual(['new']);
});
