import { expect, test } from 'vitest';
import { bareCodec, idOf, puppet, simulate, start, text, withCode } from './cluster.js';

function listen({ swim }) {
  const heard = [];
  swim.on('broadcast', ({ from, data }) => heard.push(`${from} ${Buffer.from(data)}`));
  return heard;
}

test('each reaches every other member once, over a network that loses and repeats', async () => {
  const { network, members } = await simulate({ size: 30 });
  const heard = members.map(listen);
  network.configure({ loss: 0.1, duplication: 0.3, delayMs: [1, 100] });
  const sent = members.map(({ swim, id }) => {
    swim.broadcast(text('hello'));
    return `${id} hello`;
  });
  await network.run(5000);
  for (const [index, { swim }] of members.entries()) {
    expect(heard[index].sort()).toEqual(sent.toSpliced(index, 1).sort());
    expect(swim.stats().queuedBroadcasts).toBe(0);
  }
});

test('the largest one arrives, as it was at the call, even just before a leave', async () => {
  const { network, members } = await simulate({ size: 4 });
  const [a, ...others] = members;
  const heard = others.map(listen);
  const data = text('x'.repeat(1024));
  a.swim.broadcast(data);
  data.fill(0);
  await network.settle(a.swim.leave());
  await network.run(1000);
  expect(heard).toEqual(Array(3).fill([`${a.id} ${'x'.repeat(1024)}`]));
  expect(() => a.swim.broadcast(data)).toThrow(withCode('LEFT'));
});

test('those of a restarted member with a fixed id are not taken for repeats', async () => {
  const { network, members } = await simulate({ size: 1 });
  const heard = listen(members[0]);
  for (const word of ['first', 'second']) {
    const sender = await start(network, { id: idOf(1) });
    await network.settle(sender.swim.join(members[0].address));
    sender.swim.broadcast(text(word));
    await network.run(500);
    network.crash(sender);
  }
  expect(heard).toEqual([`${idOf(1)} first`, `${idOf(1)} second`]);
});

test('a late repeat is never delivered, and memory is bounded', async () => {
  const { network, members } = await simulate({ size: 1, maxMembers: 10 });
  const [a] = members;
  const heard = listen(a);
  const sender = await puppet(network);
  const send = (index, serial) =>
    sender.send(a, {
      broadcasts: [{ from: idOf(index), run: 1, serial, data: text(`${serial}`) }],
    });
  for (const serial of [5, 3, 5, 3, 1027, 5, 4, 3, 2 ** 53 - 1, 1027]) await send(1, serial);
  expect(heard.map((line) => Number(line.split(' ')[1]))).toEqual([5, 3, 1027, 4, 2 ** 53 - 1]);
  for (let index = 2; index < 30; index++) await send(index, 0);
  expect(a.swim.stats().broadcastSenders).toBe(10);
});

test('a full queue refuses more, and loses none that it took', async () => {
  const { network, members } = await simulate({ size: 2 });
  const [a, b] = members;
  const heard = listen(b);
  for (let count = 0; count < 256; count++) a.swim.broadcast(text(`${count}`));
  expect(() => a.swim.broadcast(text('more'))).toThrow(withCode('BROADCAST_QUEUE_FULL'));
  await network.run(5000);
  a.swim.broadcast(text('more'));
  await network.run(200);
  expect(heard).toHaveLength(257);
});

test.each([
  ['BROADCAST_TOO_LARGE', new Uint8Array(1025), {}],
  ['BROADCAST_TOO_LARGE', new Uint8Array(500), { network: { maxDatagramBytes: 512 } }],
  ['INVALID_BROADCAST', 'text', {}],
  ['BROADCAST_UNSUPPORTED', text('x'), { codec: bareCodec }],
])('a wrong one throws %s', async (code, data, options) => {
  const { members } = await simulate({ size: 1, ...options });
  expect(() => members[0].swim.broadcast(data)).toThrow(withCode(code));
});

test('large payloads that keep changing do not hold a broadcast back', async () => {
  const { network, members } = await simulate({ size: 5 });
  let delivered = 0;
  for (const { swim } of members) swim.on('broadcast', () => delivered++);
  members[0].swim.broadcast(new Uint8Array(500));
  for (let turn = 0; turn < 4; turn++) {
    for (const { swim } of members) swim.setPayload(new Uint8Array(1000).fill(turn));
    await network.run(500);
  }
  expect(delivered).toBe(4);
});

test('a full queue of large broadcasts does not hold a payload back', async () => {
  const { network, members } = await simulate({ size: 5 });
  const [a] = members;
  for (let count = 0; count < 256; count++) a.swim.broadcast(new Uint8Array(1000));
  a.swim.setPayload(new Uint8Array(1200));
  const hasSpread = () => members.every((member) => member.view(a).payload.length === 1200);
  expect(await network.until(hasSpread)).toBeLessThan(1000);
});
