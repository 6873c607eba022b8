import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { sessionStore } from '@uncorded/integrations/express-session';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { newDataDir } from './support/folders.js';
import { freePorts } from './support/processes.js';
import { root } from './support/workspace.js';

// fixtures/write-folders.js has what was written.
const expiresAt = Date.UTC(2200, 0, 1);
const ttl = 200 * 365 * 86_400_000;
const STORED_PEER = '127.0.0.2:8199';

function copyOf(name: string) {
  const dataDir = newDataDir();
  cpSync(join(root, 'test/fixtures', name), dataDir, { recursive: true });
  return dataDir;
}

async function start(options) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return db;
}

/** Links on which nobody answers, so that the stored peer's address is only noted. */
function emptyNetwork() {
  const dialled = new Set();
  const dial = async (address) => {
    dialled.add(address);
    throw Object.assign(new Error('refused'), { code: 'ECONNREFUSED' });
  };
  const link = { listen: async () => ({ address: '127.0.0.1:1', dial, close: async () => {} }) };
  return { dialled, transports: { link } };
}

async function expectMapsAndSets(db) {
  const values = db.createMap('values');
  expect(Object.fromEntries(values)).toEqual({
    plain: { none: null, whole: -7, real: 0.5, text: 'żółw 🐢', list: [true, [2]] },
    bytes: new Uint8Array([0, 1, 255]),
    date: new Date(86_400_000),
    large: 'x'.repeat(5000),
    expiring: 1,
    overwritten: 'new',
  });
  expect(new Map(db.createMap('pages'))).toEqual(
    new Map(Array.from({ length: 100 }, (_, n) => [`key${n}`, n])),
  );
  const [invitations, codes] = [
    db.createSet('invitations'),
    db.createExpiringSet('codes', { ttl }),
  ];
  expect([invitations.size, invitations.isRemoved('removed')]).toEqual([2, true]);
  expect([...codes.values()]).toEqual(['live']);
  expect([values.expiresAt('expiring'), codes.expiresAt('live')]).toEqual([expiresAt, expiresAt]);
  expect(await codes.take('taken')).toBeUndefined();
}

/** Only the stored claim lets it answer for the two earlier runs that issued these. */
async function expectTakes(db) {
  for (const id of ['early', 'late']) {
    expect(await db.createSet('invitations').take(id)).toMatchObject({ doc: { to: id } });
    expect(await db.createSet('invitations').take(id)).toBeUndefined();
  }
}

async function expectOtherKinds(db) {
  const logins = db.createSessionMap('logins', { ttl });
  expect(Object.fromEntries(logins.entries())).toEqual({ kept: { user: 7 } });
  expect(logins.set('ended', { user: 7 })).toBe(false);
  const views = db.createCounters('views', { window: Infinity });
  expect([views.get('home').count, views.get('reset').count]).toEqual([3, 0]);

  const store = sessionStore(db, { ttl });
  await store.set('phone', { cookie: {}, userId: 7 });
  expect(await store.all()).toMatchObject([{ id: 'laptop', userId: 7 }]);

  const keys = db.createAtomicMap('keys');
  const stored = Object.fromEntries((await keys.page({ timeout: 30_000 })).items);
  expect(stored).toEqual({
    count: 3,
    expiring: { at: new Date(1) },
    fence: expect.any(Number),
    large: '9'.repeat(10_000),
  });
  expect((await keys.get('expiring')).expiresAt).toBeGreaterThan(Date.UTC(2199, 0));
  expect((await db.acquireLease('job')).fence).toBeGreaterThan(stored.fence);
}

test('a folder of 191e01d opens whole', async () => {
  const { dialled, transports } = emptyNetwork();
  const db = await start({ dataDir: copyOf('folder-191e01d'), transports });
  await expectMapsAndSets(db);
  await expectTakes(db);
  expect([...dialled]).toEqual([STORED_PEER]);
});

test("a voter's folder of 81ffca8 opens whole", async () => {
  const { dialled, transports } = emptyNetwork();
  const db = await start({ dataDir: copyOf('folder-81ffca8'), transports, voters: 1 });
  await expectMapsAndSets(db);
  await expectOtherKinds(db);
  await expectTakes(db);
  expect([...dialled]).toEqual([STORED_PEER]);
});

test('a lone worker opens all that two of 81ffca8 left in one dataDir after a reload', async () => {
  const first = await freePorts(2);
  const port = `${first}-${first + 1}`;
  const db = await start({ dataDir: copyOf('folder-81ffca8-range'), port, voters: 1 });
  await expectMapsAndSets(db);
  await expectOtherKinds(db);
  await expectTakes(db);
});
