import { EventEmitter, once } from 'node:events';
import { Server } from 'node:http';
import { createServer, discovery } from '@uncorded/node';
import { expect, onTestFinished, test, vi } from 'vitest';

function start(options = {}) {
  const log = { info: vi.fn(), warn: vi.fn(), error: vi.fn(), child: () => undefined };
  const db = createServer({ host: '127.0.0.1', port: 0, log, ...options });
  onTestFinished(() => db.close());
  return { db, log };
}

test('one line says whether it clusters, before createServer returns', () => {
  const [alone, clustered] = [start().log, start({ discovery: discovery.static([]) }).log];
  expect([alone.info.mock.calls, alone.warn.mock.calls]).toEqual([
    [],
    [['clustering disabled: discovery method not specified']],
  ]);
  expect([clustered.info.mock.calls, clustered.warn.mock.calls]).toEqual([
    [['clustering enabled']],
    [],
  ]);
});

test('null stands for no logger and no discovery', async () => {
  const { db } = start({ log: null, discovery: null, logLevel: 'silent' });
  await expect(db.ready).resolves.toBeUndefined();
});

test('an emitter gets one listener for each event, and its errors are logged', () => {
  const emitter = new EventEmitter();
  const { log } = start({ discovery: emitter });
  const error = new Error('denied');
  emitter.emit('error', error);
  expect(['peer-added', 'peer-removed'].map((event) => emitter.listenerCount(event))).toEqual([
    1, 1,
  ]);
  expect(log.error.mock.calls).toEqual([[error, 'cluster discovery error']]);
});

test('closing _server closes the member, and its peers see it leave', async () => {
  const { db: first } = start();
  await first.ready;
  const { db } = start({ discovery: { type: 'static', options: [`http://${first.address}`] } });
  await db.ready;
  expect(db._server).toBeInstanceOf(Server);
  expect(db.address).toBe(`127.0.0.1:${db._server.address().port}`);
  const closed = once(db._server, 'close');
  await new Promise((resolve) => db._server.close(resolve));
  await closed;
  await expect.poll(() => first.members()[1].status).toBe('left');
});

test('_server can be closed straight after createServer', async () => {
  const { db, log } = start();
  await new Promise((resolve) => db._server.close(resolve));
  expect([db._server.listening, log.error.mock.calls]).toEqual([false, []]);
});

test('a member is never mistaken for an original, which answers a link with 404', async () => {
  const { db } = start();
  await db.ready;
  expect((await fetch(`http://${db.address}/link`)).status).toBe(503);
});
