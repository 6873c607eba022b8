import { expect, test } from 'vitest';
import { clientOf, failure, startMember } from './members.js';

const patiently = { timeout: 30_000 };

test('messages from another member come in order, until the subscription ends', async () => {
  const a = await startMember();
  const b = await startMember({ join: a.address });
  const heard = [];
  const stop = await clientOf(a.address).subscribe('a/b', (...args) => heard.push(args), {
    peers: 1,
    ...patiently,
  });
  const messages = [{ type: 'gap' }, 'two\nlines', Uint8Array.of(1), new Date(0), null];
  const publisher = clientOf(b.address);
  for (const message of messages) await publisher.publish('a/b', message);
  const info = { topic: 'a/b', from: b.id, local: false };
  await expect.poll(() => heard, patiently).toEqual(messages.map((message) => [message, info]));
  const metrics = await (await fetch(`http://${a.address}/metrics`)).text();
  expect(metrics).toContain('uncorded_messages_received_total 5');
  expect(metrics).not.toContain('a/b');
  stop();
  await expect.poll(() => a.stats().topics.subscriptions, patiently).toBe(0);
});

test("the member's gaps and the stream's own are both reported", async () => {
  const a = await startMember({ limits: { maxTopicQueueBytes: 1024 * 1024 } });
  const b = await startMember();
  const gaps = [];
  await clientOf([a.address, b.address]).subscribe('t', () => {}, {
    onGap: ({ cause }) => gaps.push(cause.code),
  });
  for (let count = 0; count < 4; count++) a.publish('t', 'x'.repeat(500_000));
  await expect.poll(() => gaps, patiently).toEqual(['MESSAGES_MISSED']);
  await a.close();
  await expect.poll(() => gaps, patiently).toEqual(['MESSAGES_MISSED', 'WATCH_INTERRUPTED']);
});

test('a subscriber that does not read is let go', async () => {
  const db = await startMember();
  await clientOf(db.address).subscribe('t', () => new Promise(() => {}));
  const publishMore = () => {
    for (let count = 0; count < 8; count++) db.publish('t', new Uint8Array(500_000));
    return db.stats().topics.subscriptions;
  };
  await expect.poll(publishMore, patiently).toBe(0);
});

test('what passes a limit, or is not confirmed, is refused and leaves nothing', async () => {
  const db = await startMember({ limits: { maxMessageBytes: 1024 } });
  const client = clientOf(db.address);
  await expect(client.publish('t', 'x'.repeat(2000))).rejects.toMatchObject(
    failure('MESSAGE_TOO_LARGE', { status: 413 }),
  );
  await expect(client.subscribe('t'.repeat(1025), () => {})).rejects.toMatchObject(
    failure('INVALID_TOPIC', { status: 400 }),
  );
  await expect(client.subscribe('t', () => {}, { peers: 1, timeout: 10 })).rejects.toMatchObject(
    failure('TIMEOUT'),
  );
  await expect.poll(() => db.stats().topics).toMatchObject({ subscriptions: 0, published: 0 });
});

test('a prefix hears its topics, and its gaps name it', async () => {
  const db = await startMember({ limits: { maxTopicQueueBytes: 1024 * 1024 } });
  const heard = [];
  await clientOf(db.address).subscribe({ prefix: 'a/' }, (_, { topic }) => heard.push(topic), {
    onGap: ({ prefix }) => heard.push(`gap in ${prefix}`),
  });
  for (const topic of ['a/1', 'b/1', 'a/2']) db.publish(topic, 0);
  await expect.poll(() => heard, patiently).toEqual(['a/1', 'a/2']);
  for (let count = 0; count < 4; count++) db.publish('a/3', 'x'.repeat(500_000));
  await expect.poll(() => heard, patiently).toContain('gap in a/');
});
