import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from '@uncorded/node';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { freePorts } from '../../../test/support/processes.js';

const [OURS, THEIRS] = ['a'.repeat(32), 'b'.repeat(32)];
const NO_SECRET = { code: 'PEER_HAS_NO_SECRET', message: expect.stringContaining('secret: false') };

afterEach(() => void vi.unstubAllEnvs());

function start(options) {
  vi.stubEnv('UNCORDED_SECRET', OURS);
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  return db;
}

async function startFull(options) {
  const db = start(options);
  await db.ready;
  db.createMap('m').set('k', 1);
  return db;
}

async function newRange() {
  const first = await freePorts(3);
  return `${first}-${first + 2}`;
}

async function valueWhenReady(db) {
  await db.ready;
  return db.createMap('m').get('k');
}

test('the variable secures a member as the option does', async () => {
  const seed = await startFull({ secret: OURS });
  expect(await valueWhenReady(start({ join: seed.address }))).toBe(1);
});

test('if its seed has no secret, ready rejects and names the way to join it', async () => {
  const { address: join } = await startFull({ secret: false });
  await expect(start({ join }).ready).rejects.toMatchObject(NO_SECRET);
  expect(await valueWhenReady(start({ join, secret: false }))).toBe(1);
});

test('on a range, it does not start an empty cluster beside workers that have none', async () => {
  const port = await newRange();
  await startFull({ port, secret: false });
  await expect(start({ port }).ready).rejects.toMatchObject(NO_SECRET);
});

test('a seed that answers as the original Uncorded does has none either', async () => {
  const original = createHttpServer((_, response) => response.writeHead(404).end());
  await once(original.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void original.close());
  const join = `127.0.0.1:${original.address().port}`;
  await expect(start({ join }).ready).rejects.toMatchObject(NO_SECRET);
});

test('on a range, a member with another secret is passed over', async () => {
  const port = await newRange();
  await startFull({ port, secret: THEIRS });
  expect(await valueWhenReady(start({ port }))).toBeUndefined();
});

test('a ready peer with the secret overrules a stray member that has none', async () => {
  const port = await newRange();
  await startFull({ port });
  await start({ port, secret: false }).ready;
  expect(await valueWhenReady(start({ port }))).toBe(1);
});
