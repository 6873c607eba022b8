import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';
import {
  allAlive,
  bytesPerSecond,
  format,
  puppet,
  record,
  simulate,
  start,
  text,
} from './cluster.js';

test('a change of payload goes out at once, and then traffic is idle again', async () => {
  const { network, members } = await simulate({ size: 30 });
  const [a] = members;
  const idle = await bytesPerSecond(network, members);
  a.swim.setPayload(text('new'));
  await network.until(() => members.every((m) => m.view(a).payload.length === 3), 500);
  await network.run(2000);
  expect(await bytesPerSecond(network, members)).toBeCloseTo(idle, -1);
});

test('100,000 changes of payload by a member alone do not grow its queue', async () => {
  const { members } = await simulate({ size: 1, record: false });
  const { swim } = members[0];
  for (let count = 0; count < 100_000; count++) swim.setPayload(text(String(count)));
  expect(swim.stats().queuedNews).toBe(1);
});

test('updates to one member replace each other', async () => {
  const { network, members } = await simulate({ size: 2, record: false });
  const [a, b] = members;
  for (let count = 1; count <= 1000; count++) a.swim.setPayload(text(String(count)));
  expect(a.swim.stats().queuedNews).toBe(1);
  await network.run(50);
  expect(b.view(a).payload).toEqual(text('1000'));
});

test('300 updates that are due at once all arrive', async () => {
  const network = new SimulatedNetwork({ seed: 1 });
  const [a, b] = [await start(network), await start(network)];
  await network.settle(b.swim.join(a.address));
  const list = (fields) => {
    const sample = Array.from({ length: 300 }, (_, index) => record(index, fields));
    return format.encode({ sender: sample[0].id, news: [], sample });
  };
  // All 300 claim the address of `b`, so it receives whatever `a` tells them.
  for (const { swim } of [a, b]) swim.importMembers(list({ address: b.address }));
  a.swim.importMembers(list({ address: b.address, version: 1, payload: text('x') }));
  expect(a.swim.stats().queuedNews).toBeGreaterThanOrEqual(300);
  await network.until(() => b.swim.members().filter((m) => m.payload.length).length === 300, 1000);
});

test('payloads of the full size reach everyone within the datagram limit', async () => {
  const { network, members } = await simulate({ size: 1, payload: new Uint8Array(1200) });
  while (members.length < 12) {
    members.push(await start(network, { payload: new Uint8Array(1200).fill(members.length) }));
    await network.settle(members.at(-1).swim.join(members[0].address));
  }
  await network.until(() => allAlive(members), 60_000);
  for (const [index, member] of members.entries()) {
    expect(members.at(-1).view(member).payload).toEqual(new Uint8Array(1200).fill(index));
    expect(member.swim.stats().sendErrors).toBe(0);
  }
});

test('anti-entropy brings what a member missed while it was cut off', async () => {
  const { network, members } = await simulate({ size: 6 });
  const [a, ...others] = members;
  network.partition([a], others);
  others[0].swim.setPayload(text('missed'));
  await network.until(() => others.every(({ swim }) => swim.stats().queuedNews === 0));
  await network.run(10);
  expect(a.view(others[0]).payload).toEqual(text(''));
  network.heal();
  await network.until(() => a.view(others[0]).payload.length > 0, 3000);
});

test('the higher incarnation wins, then the higher status, in any order', async () => {
  const records = [
    record(1, { generation: 1, version: 9, status: 'dead' }),
    record(1, { generation: 2, version: 0, address: '127.0.9.1:1', payload: text('b') }),
    record(1, {
      generation: 2,
      version: 0,
      address: '127.0.9.1:1',
      status: 'suspect',
      payload: undefined,
    }),
  ];
  for (const order of ['012', '021', '102', '120', '201', '210']) {
    const { network, members } = await simulate({ size: 1 });
    const sender = await puppet(network);
    await sender.send(members[0], { news: [record(1, { payload: text('a') })] });
    for (const index of order) await sender.send(members[0], { news: [records[index]] });
    expect(members[0].view(records[0])).toEqual({
      id: records[0].id,
      address: '127.0.9.1:1',
      status: 'suspect',
      payload: text('b'),
    });
  }
});

test('stale news does not revive a forgotten member, but its own refutation does', async () => {
  const { network, members } = await simulate({ size: 1 });
  const [a] = members;
  const sender = await puppet(network);
  await sender.send(a, { news: [record(1)] });
  await network.until(() => !a.view(record(1)));
  await sender.send(a, { news: [record(1)], sample: [record(1)] });
  expect(a.view(record(1))).toBeUndefined();
  expect(sender.received.at(-1).sample).toMatchObject([{ id: record(1).id, status: 'dead' }]);
  await sender.send(a, { news: [record(1, { version: 1 })] });
  expect(a.view(record(1)).status).toBe('alive');
});

test('tables and traffic return to their size after a thousand members came and went', {
  tags: 'slow',
}, async () => {
  const { network, members } = await simulate({ size: 3, rememberForMs: 60_000 });
  const idle = await bytesPerSecond(network, members);
  for (let count = 0; count < 1000; count++) {
    const visitor = await start(network, { record: false });
    await network.settle(visitor.swim.join(members[count % 3].address));
    visitor.swim.broadcast(text('hello'));
    await network.run(500);
    if (count % 20 !== 0) await network.settle(visitor.swim.leave());
    network.crash(visitor);
  }
  await network.run(150_000);
  for (const { swim } of members) {
    expect(swim.members()).toHaveLength(3);
    expect(swim.stats()).toMatchObject({
      queuedNews: 0,
      tombstones: 0,
      retryAddresses: 0,
      broadcastSenders: 0,
    });
  }
  expect(await bytesPerSecond(network, members)).toBeLessThan(idle * 1.1);
});
