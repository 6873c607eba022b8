import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stopRequest } from '../src/stop-request.js';
import { scratchFile, startMember } from './commands.js';
import { run, start } from './terminal.js';

// The real one lets go of the channel to the test runner.
vi.mock('../src/stop-request.js');

const patiently = { timeout: 30_000 };

test('one caller wins a key, and the name then tells its kind', async () => {
  const db = await start({ voters: 1 });
  expect(await run('set m k one --if-absent')).toMatchObject({ code: 0, out: '' });
  expect(await run('set m k two --if-absent')).toMatchObject({ code: 6 });
  const { version } = JSON.parse((await run('get m k --json')).out);
  expect(await run(`set m k two --if-version ${version}`)).toMatchObject({ code: 0 });
  expect(await run(`delete m k --if-version ${version}`)).toMatchObject({ code: 6 });
  expect(await run('increment m n --by 2 --ttl 1h')).toMatchObject({ out: '2\n' });
  expect(await run('set m other 1')).toMatchObject({ code: 0 });
  expect((await run('list m')).out).toBe('k\t"two"\nn\t2\nother\t1\n');
  expect((await run('list')).out).toMatch(/^NAME.*\nm +atomic-map +3\n$/);
  expect(await run('take m k')).toMatchObject({ code: 0, out: 'two\n' });
  expect(await run('take m k')).toMatchObject({ code: 3 });
  expect(await run('delete m other')).toMatchObject({ code: 0 });
  expect((await db.createAtomicMap('m').page()).items).toEqual([['n', 2]]);
});

test.each([
  'set m k 1 --if-absent --kind map',
  'set m k 1 --if-absent --peers all',
  'set m k 1 --if-version x',
  'increment c k --window 1m --ttl 1m',
])('"%s" is wrong usage', async (args) => {
  await start({ voters: 1 });
  expect(await run(args)).toMatchObject({ code: 2 });
});

test('status shows the voters and the leader, and leases their holders', async () => {
  const db = await start({ voters: 1 });
  const { fence } = await db.acquireLease('job', patiently);
  expect((await run('status')).out).toMatch(
    new RegExp(`QUORUM +VOTERS +LEADER\n.* available +1/1 +${db.id}\n`),
  );
  expect((await run('leases')).out).toMatch(new RegExp(`job +${db.id} +${fence} `));
  expect(await run('set flags k 1 --peers majority')).toMatchObject({ code: 0 });
  expect(await run('sync')).toMatchObject({ code: 0 });
  expect(await run('recover --yes')).toMatchObject({
    code: 1,
    err: expect.stringContaining('nothing to recover'),
  });
});

/** Three voters with disks keep their seats when they close, and only one of them comes back. */
async function loseMajority(options = {}) {
  const { folder } = scratchFile();
  const optionsOf = (name) => ({ voters: 3, dataDir: join(folder, name), ...options });
  const a = startMember(optionsOf('a'));
  await a.ready;
  const others = ['b', 'c'].map((name) => startMember({ ...optionsOf(name), join: a.address }));
  await a.createAtomicMap('m').set('k', 'kept', patiently);
  await expect.poll(() => a.stats().atomic, patiently).toMatchObject({ seats: 3, keys: 1 });
  await Promise.all(others.map((db) => db.close()));
  await expect.poll(() => a.atomic.recoveryPlan(), patiently).toBeDefined();
  return a;
}

test.each([
  ['with --yes', ' --yes', {}],
  ['on a yes', '', { isTTY: true, input: 'yes\n' }],
])('recover says what may be lost, and goes on only %s', async (_, flags, terminal) => {
  const db = await loseMajority();
  const url = `--url ${db.address} --timeout 30s`;
  const warned = /2 of 3 voters.*are lost.*both groups serve/s;
  const unasked = await run(`recover ${url}`, { input: 'yes\n' });
  expect(unasked).toMatchObject({ code: 2, err: expect.stringMatching(warned) });
  expect(unasked.err).toContain('--yes');
  for (const input of ['no\n', '']) {
    expect(await run(`recover ${url}`, { isTTY: true, input })).toMatchObject({ code: 1 });
  }
  expect(await run(`get m k --kind atomic-map --url ${db.address} --timeout 1s`)).toMatchObject({
    code: 4,
  });
  expect(await run(`set m k 1 ${url}`)).toMatchObject({
    code: 4,
    err: expect.stringContaining('--kind'),
  });
  expect(await run(`set local k 1 --kind map ${url}`)).toMatchObject({ code: 0 });
  expect(await run(`set local k 2 ${url}`)).toMatchObject({ code: 0 });
  expect(db.quorum().state).toBe('lost');

  expect(await run(`recover ${url}${flags}`, terminal)).toMatchObject({
    code: 0,
    err: expect.stringMatching(warned),
  });
  expect(await run(`get m k ${url}`)).toMatchObject({ out: 'kept\n' });
});

test('status and recover work on a member that has a secret and no API, and its data stays shut', async () => {
  const db = await loseMajority({ api: false, secret: 'a'.repeat(32) });
  const url = `--url ${db.address} --timeout 30s`;
  expect((await run(`status ${url}`)).out).toMatch(/lost +1\/3/);
  expect(await run(`recover --yes ${url}`)).toMatchObject({ code: 0 });
  expect((await db.createAtomicMap('m').get('k', patiently)).value).toBe('kept');
  expect((await run(`get m k --kind atomic-map ${url}`)).err).toContain('api option');
});

test('a member with apiBind says where to ask', async () => {
  const db = startMember({ apiBind: '127.0.0.1:0' });
  await db.ready;
  expect((await run(`status --url ${db.address}`)).err).toContain(`Ask ${db.apiAddress}.`);
});

test('watch prints what an atomic map holds, and its changes', async () => {
  const map = (await start({ voters: 1 })).createAtomicMap('m');
  await map.set('k', 1, patiently);
  const stopping = new AbortController();
  vi.mocked(stopRequest).mockReturnValue(once(stopping.signal, 'abort'));
  const { out } = await run('watch m --initial', {
    async meanwhile(printed) {
      await expect.poll(() => `${printed()}`).toContain('set');
      await map.take('k');
      await expect.poll(() => `${printed()}`).toContain('delete');
      stopping.abort();
    },
  });
  expect(out).toBe('set\tm\tk\t1\ndelete\tm\tk\n');
});

test('get --wait waits for the key of an atomic map', async () => {
  const db = await start({ voters: 1 });
  const map = db.createAtomicMap('m');
  await map.set('other', 1, patiently);
  expect(await run('get m k --wait 10ms')).toMatchObject({ code: 3 });
  const result = await run('get m k --wait 30s', {
    async meanwhile() {
      await expect.poll(() => db.stats().atomic.waitingCalls).toBe(1);
      await map.set('k', 2);
    },
  });
  expect(result).toMatchObject({ code: 0, out: '2\n' });
});
