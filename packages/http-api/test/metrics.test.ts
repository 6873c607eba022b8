import { readFileSync } from 'node:fs';
import { createServer } from '@uncorded/node';
import { register } from 'prom-client';
import { expect, onTestFinished, test } from 'vitest';

async function start(options) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return db;
}

async function scrape(db) {
  const text = await (await fetch(`http://${db.address}/metrics`)).text();
  const samples = text.split('\n').filter((line) => line && !line.startsWith('#'));
  return Object.fromEntries(samples.map((line) => line.split(' ')));
}

test('each member has its own figures, in series that data and peers do not add to', async () => {
  const a = await start();
  const before = await scrape(a);
  const b = await start({ join: a.address, name: 'private' });
  for (const name of ['private-1', 'private-2']) a.createMap(name).set('private', 'private');
  await a.flush({ peers: 1, timeout: 30_000 });

  const after = await scrape(a);
  expect(Object.keys(after)).toEqual(Object.keys(before));
  expect(after).toMatchObject({
    uncorded_ready: '1',
    'uncorded_members{status="alive"}': '2',
    uncorded_records: '2',
    uncorded_writes_total: '2',
  });
  expect(await scrape(b)).toMatchObject({
    uncorded_writes_total: '0',
    uncorded_records_merged_total: '2',
  });
  expect(register.getMetricsAsArray()).toEqual([]);
});

test('the atomic tier adds figures, and no series', async () => {
  const off = await scrape(await start());
  const db = await start({ voters: 1 });
  db.createAtomicMap('private').watch(() => {});
  await db.createAtomicMap('private').set('private', 'private', { timeout: 30_000 });
  await db.acquireLease('private');
  const on = await scrape(db);
  expect(Object.keys(on)).toEqual(Object.keys(off));
  expect(off['uncorded_atomic_state{state="off"}']).toBe('1');
  expect(on).toMatchObject({
    'uncorded_atomic_state{state="off"}': '0',
    'uncorded_atomic_state{state="available"}': '1',
    'uncorded_atomic_voters{count="reachable"}': '1',
    uncorded_atomic_leader: '1',
    uncorded_atomic_keys: '1',
    uncorded_atomic_watchers: '1',
    uncorded_leases_held: '1',
  });
});

test('the token guards them', async () => {
  const token = 'a-token-of-sufficient-length';
  const url = `http://${(await start({ token })).address}/metrics`;
  expect((await fetch(url)).status).toBe(401);
  const response = await fetch(url, { headers: { authorization: `Bearer ${token}` } });
  expect(response.headers.get('content-type')).toMatch(/^text\/plain; version=0\.0\.4/);
  expect(await response.text()).not.toContain(token);
});

test('the manual names every metric, and no other', async () => {
  const manual = readFileSync(new URL('../../../docs/monitoring.md', import.meta.url), 'utf8');
  const namesIn = (text) => new Set(text.match(/\buncorded_[a-z_]+/g));
  const response = await fetch(`http://${(await start()).address}/metrics`);
  expect(namesIn(manual)).toEqual(namesIn(await response.text()));
});
