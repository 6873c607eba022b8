import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { head, send } from './host.js';

async function start() {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false });
  onTestFinished(() => db.close());
  await db.ready;
  return { db, port: db._server.address().port };
}

test('pipelined requests are all answered, and each sees the writes before it', async () => {
  const { port } = await start();
  const values = Array.from({ length: 300 }, (_, index) => `<${index}>`);
  const pairs = values.map(
    (value) =>
      head('PUT /v1/maps/m/k', `Content-Length: ${value.length}`) +
      value +
      head('GET /v1/maps/m/k'),
  );
  const answers = await send(port, pairs.join(''), head('GET /', 'Connection: close')).read();
  expect(answers.match(/<\d+>/g)).toEqual(values);
});

test('a request does not run before the answer ahead of it has gone', async () => {
  const { db, port } = await start();
  const map = db.createMap('m');
  map.set('kept', 1);
  const wait = head('GET /v1/maps/m/late?wait=1h');
  const client = send(port, wait + head('DELETE /v1/maps/m/kept', 'Connection: close'));
  await client.sent;
  await fetch(`http://127.0.0.1:${port}/healthz`);
  expect(map.has('kept')).toBe(true);
  map.set('late', 1);
  expect(await client.read()).toMatch(/200 OK.*204 No Content/s);
  expect(map.has('kept')).toBe(false);
});

test('a client that has finished sending still gets every answer whole', async () => {
  const { db, port } = await start();
  const map = db.createMap('m');
  map.set('large', `${'x'.repeat(10_000_000)}<end>`);
  const puts = ['a', 'b', 'c'].map(
    (key) => `${head(`PUT /v1/maps/m/${key}`, 'Content-Length: 1')}1`,
  );
  const answers = await text(
    connect(port, '127.0.0.1').end(head('GET /v1/maps/m/large') + puts.join('')),
  );
  expect([answers.includes('<end>'), answers.match(/204 No/g)?.length, map.size]).toEqual([
    true,
    3,
    4,
  ]);
});

test.each(['/v1/maps/m/k?wait=1h', '/v1/watch'])('one that holds %s is let go', async (path) => {
  const { db, port } = await start();
  const held = () => db.stats().store.waitingCalls + db.stats().store.watchers;
  const client = connect(port, '127.0.0.1').on('error', () => {});
  client.resume().write(head(`GET ${path}`));
  await expect.poll(held).toBe(1);
  client.end();
  await expect.poll(held).toBe(0);
});
