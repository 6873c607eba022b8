import { deflateRawSync } from 'node:zlib';
import { seededRandom } from '@uncorded/transport';
import { expect, test } from 'vitest';
import { encodeValue } from '../src/index.js';
import { FrameType } from '../src/replication/frames.js';
import { simulateStores, thrownBy } from './stores.js';

const deafChannel = { id: 'peer', send: () => true, close() {} };

async function realFrames() {
  const {
    stores: [a, b],
    network,
    link,
  } = simulateStores({ linked: false });
  const write = () => {
    a.createMap('m').set('k', { list: [1, 'é', new Date(0)] }, { ttl: 5000 });
    a.createSet('s').remove(a.createSet('s').add(Uint8Array.of(1)).id);
  };
  write();
  const { there, back, cut } = link(a, b);
  await network.run(100);
  write();
  const [ours, theirs] = [a.createSet('s').add(1), b.createSet('s').add(2)];
  await network.settle(
    Promise.all([a.createSet('s').take(theirs.id), b.createSet('s').take(ours.id)]),
  );
  await network.settle(a.handOver(1000));
  cut();
  b.createMap('m').set('long', 'x'.repeat(300));
  const again = link(a, b);
  await network.run(100);
  return [...there.sent, ...back.sent, ...again.back.sent];
}

test('a frame that is cut or mutated is refused whole, or is a valid frame', {
  tags: 'slow',
}, async () => {
  const frames = await realFrames();
  expect(new Set(frames.map((frame) => frame[0]))).toEqual(new Set(Object.values(FrameType)));
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random.fraction() * limit);
  const {
    stores: [store],
  } = simulateStores({ size: 1 });
  let refused = 0;

  for (let run = 0; run < 10_000; run++) {
    const frame = Buffer.from(frames[below(frames.length)]);
    frame[below(frame.length)] = below(256);
    const peer = store.connect(deafChannel);
    if (run % 2 === 0) peer.antiEntropy.requestRepair();
    const before = store.stats().stateHash;
    try {
      peer.receive(run % 3 === 0 ? frame.subarray(0, below(frame.length)) : frame);
    } catch (error) {
      refused++;
      expect([error.code, store.stats().stateHash]).toEqual(['MALFORMED_FRAME', before]);
    }
    peer.close();
  }
  expect(store.stats().framesMalformed).toBe(refused);
  expect(refused).toBeGreaterThan(2000);
  for (const { kind, name, size } of store.collections())
    expect([...store[kind](name)]).toHaveLength(size);
});

test('the end of a repair that was not asked for does not count as catching up', async () => {
  const {
    stores: [store],
  } = simulateStores({ size: 1 });
  const caughtUp = [];
  const peer = store.connect({ ...deafChannel, caughtUp: (isReady) => caughtUp.push(isReady) });
  const repaired = (await realFrames()).find((frame) => frame[0] === FrameType.repaired);
  expect([thrownBy(() => peer.receive(repaired)).code, caughtUp]).toEqual(['MALFORMED_FRAME', []]);
});

test('a small frame that unpacks into a huge one is refused', () => {
  const {
    stores: [store],
  } = simulateStores({ size: 1 });
  const packed = deflateRawSync(Buffer.alloc(10_000_000));
  const frame = Buffer.concat([Buffer.of(FrameType.deflated), encodeValue(packed)]);
  expect(() => store.connect(deafChannel).receive(frame)).toThrow('does not unpack into');
});
