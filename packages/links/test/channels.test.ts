import { expect, test } from 'vitest';
import { pair, recordingChannel } from './pair.js';

const twice = (number, fields) => [0, 1].map(() => recordingChannel(number, fields));

test('each channel gets its own frames, in order, between one open and one close', async () => {
  const [[sendsOne, one], [sendsThree, three]] = [twice(1), twice(3)];
  const { network, a, dial } = await pair([sendsOne, sendsThree], [one, three]);
  await dial();
  // 22 bytes on channel 3 begin as TLS does, which matters only in the first frame of a link.
  const frames = [22, 0, 100_000, 1].map((size, at) => Buffer.alloc(size, at));
  for (const frame of frames) sendsThree.sender.send(frame);
  sendsOne.sender.send(Buffer.from('one'));
  a.release('b');
  await network.run(1_000);
  expect([one.frames, three.frames]).toEqual([[Buffer.from('one')], frames]);
  expect([sendsOne.events, one.events]).toEqual([
    ['open b', 'close b'],
    ['open a', 'close a'],
  ]);
});

test('a newer link closes the receivers of the older one before it opens its own', async () => {
  const channel = recordingChannel(1);
  const { network, b, dial } = await pair([], [channel]);
  await dial();
  await dial();
  await network.run(5_000);
  expect(channel.events).toEqual(['open a', 'close a', 'open a']);
  expect(b.events).toEqual(['opened', 'opened']);
});

test('a channel with a feature opens only where both sides state it', async () => {
  const [ours, theirs] = twice(4, { feature: 'shared' });
  const lone = recordingChannel(5, { feature: 'lone' });
  const { a, b, dial } = await pair([ours, lone], [theirs]);
  expect(a.peer('b')).toBeUndefined();
  await dial();
  expect([ours.events, theirs.events, lone.events]).toEqual([['open b'], ['open a'], []]);
  expect(a.peer('b')).toEqual({ id: 'b', version: 1, features: new Set(['shared']) });
  expect(b.peer('a').features).toEqual(new Set(['shared', 'lone']));
});

test("a frame over its own channel's limit closes the link, and one at the limit does not", async () => {
  const [sender, small] = twice(1, { maxFrameBytes: 100 });
  const { network, b, dial } = await pair([sender], [small, recordingChannel(2)]);
  await dial();
  sender.sender.send(Buffer.alloc(100));
  sender.sender.send(Buffer.alloc(101));
  await network.run(100);
  expect([small.frames.length, b.counters.malformed, b.size]).toEqual([1, 1, 0]);
});

test("every channel hears that part of another's frame has come", async () => {
  const [sender, bulk] = twice(1);
  let signsOfLife = 0;
  const idle = recordingChannel(2, { onReceiving: () => signsOfLife++ });
  const { network, dial } = await pair([sender], [bulk, idle], { linkBytesPerSecond: 100_000 });
  await dial();
  sender.sender.send(Buffer.alloc(1_000_000));
  await network.run(5_000);
  expect([bulk.frames.length, signsOfLife > 0]).toEqual([0, true]);
});

test.each([
  [1_000, 1_000],
  [64_000, 100],
  [100, 64_000],
])(
  'two busy channels with frames of %i and %i bytes each get a fifth of a slow link or more',
  async (...sizes) => {
    const [senders, receivers] = [0, 1].map(() => [recordingChannel(1), recordingChannel(2)]);
    const { network, dial } = await pair(senders, receivers, { linkBytesPerSecond: 200_000 });
    await dial();
    for (const [at, channel] of senders.entries()) {
      channel.onDrained = () => {
        while (channel.sender.send(Buffer.alloc(sizes[at])));
      };
      channel.onDrained();
    }
    await network.run(10_000);
    const bytes = receivers.map(({ frames }, at) => frames.length * sizes[at]);
    expect(Math.min(...bytes) / (bytes[0] + bytes[1])).toBeGreaterThan(0.2);
  },
);

test('a channel that cannot wait adds a bounded amount to a full link', async () => {
  const [[bulk, bulkEnd], [probes, probesEnd]] = [twice(1), twice(2)];
  const { network, dial } = await pair([bulk, probes], [bulkEnd, probesEnd]);
  await dial();
  expect(bulk.sender.send(Buffer.alloc(1_000_000))).toBe(false);
  for (let count = 0; count < 1_000; count++) probes.sender.sendOrDrop(Buffer.alloc(1_000));
  await network.run(1_000);
  expect(probesEnd.frames).toHaveLength(65);
});

test.each([
  ['throws', () => JSON.parse('{')],
  [
    'gives up',
    (sender) => {
      sender.close(new Error('no'));
      return { receive() {} };
    },
  ],
])('a channel that %s as it opens closes the link, and the channels before it', async (_, open) => {
  const [before, after] = [recordingChannel(1), recordingChannel(3)];
  const { a, dial } = await pair([before, recordingChannel(2, { open }), after], []);
  await dial();
  expect([before.events, after.events]).toEqual([['open b', 'close b'], []]);
  expect([a.size, a.events]).toEqual([0, ['closed']]);
});

test('a wrong, taken or late registration is refused', async () => {
  const { a, dial } = await pair([recordingChannel(1)], []);
  const register = (number, fields) => () => a.register(recordingChannel(number, fields));
  for (const number of [0, 256, 1.5]) expect(register(number)).toThrow('use 1 to 255');
  expect(register(1)).toThrow('that number is taken');
  expect(register(2, { feature: '' })).toThrow('a feature is');
  expect(register(2, { maxFrameBytes: undefined })).toThrow('maxFrameBytes');
  await dial();
  expect(register(2)).toThrow('before the first link');
});

test('a dial whose purpose has undefined fields links as one with none', async () => {
  const { network, a, b } = await pair([], []);
  const dial = a.handshakes.dial(b.address, { to: undefined, isRecalled: undefined });
  expect(await network.settle(dial)).toBe('b');
});

test('a leave that is announced again ends with the first farewell, and keeps the link', async () => {
  const { network, a, dial } = await pair([], []);
  await dial();
  await network.settle(Promise.all([a.announceLeave(), a.announceLeave()]));
  await network.settle(a.announceLeave());
  expect(a.has('b')).toBe(true);
});
