import { randomBytes, randomUUID } from 'node:crypto';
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
    [[{}, 'clustering disabled: discovery method not specified']],
  ]);
  expect([clustered.info.mock.calls, clustered.warn.mock.calls]).toEqual([
    [[{}, 'clustering enabled']],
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

test.each([
  ['randomUUID', randomUUID, 'text'],
  ['a default size', (size = 16) => randomBytes(size).toString('hex'), {}],
  ['a default prefix', (prefix = '') => `${prefix}1`, {}],
  ['a default length', (length = 8) => randomUUID().slice(0, length), {}],
  ['a default number', (start = 1) => start * 2, {}],
])('a createId that expects no argument is told the cure: %s', (_, createId, doc) => {
  const { db } = start();
  const set = db.createSet('s', { createId });
  expect(() => set.add(doc)).toThrow(
    expect.objectContaining({
      code: 'INVALID_KEY',
      message: expect.stringContaining('createId: () => makeId()'),
    }),
  );
  expect(set.size).toBe(0);
  expect(db.createSet('cured', { createId: () => createId() }).add(doc).doc).toEqual(doc);
});

test('a createId that reads the document keeps its ids and its own errors', () => {
  const refusal = new Error('no name');
  const createId = ({ name }) => {
    if (name === undefined) throw refusal;
    return name;
  };
  const set = start().db.createSet('s', { createId });
  for (const name of ['', '[object Object]']) expect(set.add({ name }).id).toBe(name);
  expect(() => set.add({})).toThrow(refusal);
});

test('a ttl of 0, and a change after the close, throw as the guide says', async () => {
  const { db } = start();
  const set = db.createSet('s');
  const { id } = set.add(1);
  const coded = (code) => expect.objectContaining({ code });
  expect(() => db.createExpiringSet('e', { ttl: 0 })).toThrow(coded('INVALID_OPTION'));
  await new Promise((resolve) => db._server.close(resolve));
  expect(() => set.add(2)).toThrow(coded('CLOSED'));
  expect(() => set.remove(id)).toThrow(coded('CLOSED'));
});
