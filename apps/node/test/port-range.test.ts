import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { recordingLog } from '../../../packages/member/test/cluster.js';
import { newDataDir } from '../../../test/support/folders.js';
import { freePorts } from '../../../test/support/processes.js';

async function newRange(length = 4) {
  const first = await freePorts(length);
  return { first, port: `${first}-${first + length - 1}` };
}

function start(options) {
  const db = createServer({ host: '127.0.0.1', log: false, ...options });
  onTestFinished(() => db.close());
  return db;
}

async function startAll(count, options) {
  const members = Array.from({ length: count }, () => start(options));
  await Promise.all(members.map(({ ready }) => ready));
  return members;
}

const linked = (members) =>
  expect
    .poll(() => members.map((db) => db.stats().links.open))
    .toEqual(members.map(() => members.length - 1));

test('members with the same options take a port each, and found one group without a warning', async () => {
  const { first, port } = await newRange(6);
  const log = recordingLog();
  const members = await startAll(4, { port, voters: 3, log });
  await linked(members);
  expect(members.map((db) => db.address).sort()).toEqual(
    [0, 1, 2, 3].map((offset) => `127.0.0.1:${first + offset}`),
  );
  const claims = members.map((db) => db.createAtomicMap('m').setIfAbsent('k', db.id));
  expect((await Promise.all(claims)).filter(({ won }) => won)).toHaveLength(1);
  expect(log.lines.filter(({ level }) => level === 'warn' || level === 'error')).toEqual([]);
});

test.each([
  ['a seed with no port', () => ({ join: '127.0.0.2' })],
  ['a discovered host', () => ({ discovery: { type: 'static', options: ['127.0.0.2'] } })],
])('%s is searched on the whole range', async (_, options) => {
  const { first, port } = await newRange();
  const [far] = await startAll(1, { host: '127.0.0.2', port: first + 2 });
  far.createMap('m').set('k', 1);
  const [near] = await startAll(1, { port, ...options() });
  expect(near.createMap('m').get('k')).toBe(1);
});

test('a port where something else answers counts as empty', async () => {
  const { first, port } = await newRange(5);
  const strangers = [
    createHttpServer((_, response) => response.writeHead(404).end()),
    createTcpServer((socket) =>
      socket
        .on('error', () => {})
        .resume()
        .end('-ERR unknown\r\n'),
    ),
  ];
  for (const [offset, server] of strangers.entries()) {
    await once(server.listen(first + offset, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
  }
  await startAll(1, { port: first + 2, cluster: 'another' });
  const [db] = await startAll(1, { port, voters: 1, waitForSeeds: true });
  expect(db.address).toBe(`127.0.0.1:${first + 3}`);
  expect(await db.createAtomicMap('m').increment('k')).toMatchObject({ count: 1 });
});

test('a seed that is named with a port of the range is no guess, and is waited for', async () => {
  const { first, port } = await newRange();
  const log = recordingLog();
  const db = start({ port, join: `127.0.0.2:${first}`, waitForSeeds: true, log });
  await expect.poll(() => JSON.stringify(log.lines)).toContain('cannot link to a seed');
  expect(db.isReady).toBe(false);
  await startAll(1, { host: '127.0.0.2', port: first });
  await db.ready;
});

test('a full range says so', async () => {
  const { port } = await newRange(1);
  await startAll(1, { port });
  await expect(start({ port }).ready).rejects.toThrow('every port of the range is in use');
});

test.each([
  { port: '8214-8199' },
  { port: '0-5' },
  { port: '65530-65540' },
  { port: '1000-2000' },
  { port: '8199-8214', advertise: 'localhost:8199' },
])('%j is refused', (options) => {
  expect(() => start(options)).toThrow(/port.*range/s);
});

test('members share one dataDir, and come back to the folders that hold the seats', async () => {
  const options = { port: (await newRange(6)).port, dataDir: newDataDir(), voters: 3 };
  const [spare] = await startAll(1, { ...options, voters: undefined });
  const voters = await startAll(3, options);
  await voters[0].createAtomicMap('m').set('k', 'kept');
  // The folder that is used last holds no seat.
  const [last] = await startAll(1, { ...options, voters: undefined });
  await Promise.all(voters.map((db) => db.close()));
  last.createMap('m').set('later', 1);
  await last.close();

  const again = await startAll(3, options);
  await expect.poll(() => again[0].quorum().voters).toHaveLength(3);
  expect(await again[0].createAtomicMap('m').get('k')).toMatchObject({ value: 'kept' });
  expect(spare.quorum().state).toBe('off');
  const folders = readdirSync(options.dataDir).filter((name) => name.startsWith('.member-'));
  expect(folders).toHaveLength(3);
  expect(again[0].createMap('m').get('later')).toBe(1);
});
