import { once } from 'node:events';
import { ClientError } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { expect, onTestFinished, test, vi } from 'vitest';
import { resolveServe } from '../../../apps/node/src/cli/settings.js';
import { endQuietlyOnClosedPipe, reportFailure } from '../src/failure.js';
import { stopRequest } from '../src/stop-request.js';
import { capture, run, start } from './terminal.js';

// The real one lets go of the channel to the test runner, and this worker could then end early.
vi.mock('../src/stop-request.js');

test('a value is JSON if it parses and else text, unless a flag says otherwise', async () => {
  const map = (await start()).createMap('m');
  for (const [args, input, stored] of [
    ['dark', '', 'dark'],
    ['-12', '', -12],
    ['007', '', '007'],
    ['12 --text', '', '12'],
    ['{"$uncorded:date":"1970-01-01T00:00:00Z"}', '', new Date(0)],
    ['-', '\ufeff{"a":\r\n1}\r\n', { a: 1 }],
    ['-', Buffer.from('\ufeffhi\r\n', 'utf16le'), 'hi'],
    ['-', 'a\ufffd', 'a\ufffd'],
    ['--bytes', Buffer.from([255, 10]), new Uint8Array([255, 10])],
  ]) {
    expect(await run(`set m k ${args}`, { input })).toMatchObject({ code: 0, out: '', err: '' });
    expect(map.get('k')).toEqual(stored);
  }
  for (const input of ['{"a":1', '12345678901234567890', '', Buffer.from([255])]) {
    expect(await run('set m k', { input })).toMatchObject({ code: 2 });
  }
  expect([...(await run('get m k')).bytes]).toEqual([255, 10]);
});

test('a code is added, read, listed and taken once', async () => {
  await start();
  const id = (await run('add codes {"user":"bob"} --ttl 1m')).out.trim();
  expect(JSON.parse((await run(`get codes ${id} --json`)).out)).toMatchObject({ id });
  expect((await run('list codes')).out).toBe(`${id}\t{"user":"bob"}\n`);
  expect((await run('list')).out).toBe('NAME   KIND  SIZE\ncodes  set   1\n');
  expect(await run(`take codes ${id}`)).toMatchObject({ code: 0, out: '{"user":"bob"}\n' });
  expect(await run(`take codes ${id}`)).toMatchObject({ code: 3, out: '' });
});

test('the exit code says what went wrong', async () => {
  const db = await start();
  for (const [args, code] of [
    ['set m k 1', 0],
    ['add m 1', 1],
    ['set m k 1 --ttl soon', 2],
    [`leave --url ${db.address} --url ${db.address}`, 2],
    ['join nonsense:port', 2],
    ['delete m k', 0],
    ['delete m k', 3],
    ['delete other k', 3],
    ['get other k --wait 10ms', 3],
    ['take s k --wait 0 --peers 1', 5],
  ]) {
    expect([args, (await run(args)).code]).toEqual([args, code]);
  }
  await db.close();
  expect(await run('status')).toMatchObject({ code: 4, err: expect.stringContaining('No member') });
});

test('wrong usage is explained in the words that were typed', async () => {
  const { address } = await start();
  for (const [args, words] of [
    [`--url ${address} members`, 'To run "members", put it before the flags'],
    ['--token a-token-for-this-test list', 'To run "list", put it before the flags'],
    ['get m k --wait 2h', 'and at most 1h'],
    ['take s k --wait 2h', 'and at most 1h'],
    ['list --timeout 2h', '--timeout must be a duration such as 500ms, 30s or 5m, and at most 1h'],
  ]) {
    expect(await run(args)).toMatchObject({ code: 2, err: expect.stringContaining(words) });
  }
  expect((await run('list status --nope')).err).toBe("uncorded: unknown option '--nope'\n");
});

test("a member's full disk leaves a write unconfirmed, and this process's own is a failure", () => {
  onTestFinished(() => vi.restoreAllMocks());
  capture('stderr');
  const codes = [ClientError, UncordedError].map((Kind) => {
    reportFailure(new Kind('DISK_FULL', 'The disk is full.'));
    return process.exitCode;
  });
  process.exitCode = undefined;
  expect(codes).toEqual([5, 1]);
});

test('stored text cannot command a terminal', async () => {
  const text = 'a\x1b[2J\x9b\r\u202e';
  const db = await start();
  db.createMap(text).set(text, text);
  db.setTags({ role: 'a\u202e' });
  for (const args of [['get', text, text], ['list', text], ['list'], ['members']]) {
    for (const flags of [[], ['--json']]) {
      const { code, out } = await run([...args, ...flags], { isTTY: true });
      expect([code, out]).toEqual([0, expect.stringMatching(/^[ -~\t\n]+$/)]);
    }
  }
  expect((await run(['get', text, text])).out).toBe(`${text}\n`);
});

test('watch prints changes until it is stopped', async () => {
  const db = await start();
  db.createMap('m').set('k', 1);
  const stopping = new AbortController();
  vi.mocked(stopRequest).mockReturnValue(once(stopping.signal, 'abort'));
  const { out } = await run('watch m --initial', {
    async meanwhile(printed) {
      await expect.poll(() => `${printed()}`).toContain('set');
      db.createMap('m').delete('k');
      await expect.poll(() => `${printed()}`).toContain('delete');
      stopping.abort();
    },
  });
  expect(out).toBe('set\tm\tk\t1\ndelete\tm\tk\n');
});

test('a member is told to join and leave, and status fails unless all are ready', async () => {
  const [other, db] = [await start(), await start()];
  expect((await run(`join ${other.address}`)).code).toBe(0);
  await expect.poll(() => db.members()).toHaveLength(2);
  expect((await run('members')).out).toContain(other.address);
  const status = `status --url ${db.address},${other.address}`;
  expect(await run(status)).toMatchObject({ code: 0, out: expect.stringMatching(/ready.*ready/s) });
  expect((await run('leave')).code).toBe(0);
  await expect.poll(() => other.stats().members.left).toBe(1);
  await other.close();
  expect(await run(status)).toMatchObject({ code: 1, out: expect.stringContaining('unreachable') });
});

test('a closed pipe ends the command without a word', () => {
  onTestFinished(() => vi.restoreAllMocks());
  const [, err] = [capture('stdout'), capture('stderr')];
  const exit = vi.spyOn(process, 'exit').mockImplementation(() => {});
  endQuietlyOnClosedPipe();
  process.stdout.emit('error', Object.assign(new Error('write EPIPE'), { code: 'EPIPE' }));
  expect([exit.mock.calls, `${err()}`, process.exitCode]).toEqual([[[]], '', undefined]);
});

test("serve and these commands ignore each other's variables", async () => {
  const db = await start();
  const env = { UNCORDED_URL: db.address, UNCORDED_PORT: '9' };
  expect(resolveServe({}, { env }).options.port).toBe(9);
  vi.stubEnv('UNCORDED_PORT', '9');
  expect((await run('status')).code).toBe(0);
});

test('a session map is set, touched, searched and deleted from, for good', async () => {
  const db = await start();
  const sessions = db.createSessionMap('s', { ttl: 60_000, indexes: { user: (it) => it.user } });
  for (const key of ['a', 'b']) await run(`set s ${key} {"user":"ann"}`);
  expect(await run('touch s a --ttl 1h')).toMatchObject({ code: 0 });
  expect(sessions.expiresAt('a')).toBeGreaterThan(Date.now() + 3_000_000);
  expect((await run('get s a')).out).toBe('{"user":"ann"}\n');
  expect((await run('list')).out).toMatch(/s +session-map +2/);
  expect((await run('list s --index user --term ann')).out).toBe('a\nb\n');
  expect((await run('delete s ann --index user')).out).toBe('2\n');
  expect(await run('set s a 1')).toMatchObject({
    code: 1,
    err: expect.stringContaining('was deleted'),
  });
  expect(await run('touch s a')).toMatchObject({ code: 3 });
});

test('counts are raised, listed and reset, and --kind tells namesakes apart', async () => {
  const db = await start();
  expect((await run('increment c ann --by 5 --window never')).out).toBe('5\n');
  expect((await run('increment c ann --by -1 --json')).out).toBe('{"count":4}\n');
  expect(await run('increment c ann --by 1.5')).toMatchObject({ code: 2 });
  expect((await run('list c')).out).toBe('ann\t4\n');
  db.createSessionMap('c', { ttl: 60_000 });
  expect(await run('get c ann')).toMatchObject({ code: 2, err: expect.stringContaining('--kind') });
  db.createMap('c').set('ann', 'plain');
  expect(await run('delete c ann')).toMatchObject({ code: 2 });
  expect((await run('get c ann --kind map')).out).toBe('plain\n');
  await run('delete c ann --kind counters');
  expect((await run('get c ann --kind counters')).out).toBe('0\n');
});

test('publish reaches a subscriber, and subscribe prints what is published', async () => {
  const db = await start();
  const heard = new Promise((resolve) => db.subscribe('in', resolve));
  await run('publish in {"n":1}');
  expect(await heard).toEqual({ n: 1 });
  vi.mocked(stopRequest).mockImplementation(async () => {
    const printed = vi.spyOn(process.stdout, 'write');
    db.publish('out', 'a\nb');
    await vi.waitFor(() => expect(printed).toHaveBeenCalled(), 20_000);
  });
  expect((await run('subscribe out')).out).toBe('"a\\nb"\n');
  expect((await run('subscribe --prefix o')).out).toBe('out\t"a\\nb"\n');
  expect((await run('subscribe out --prefix o')).code).toBe(2);
});

test('presence prints the names, the keys of one, and the entries of a key', async () => {
  const db = await start();
  db.createPresence('online').track('ann', 1);
  const entry = `{"value":1,"member":"${db.id}"}`;
  expect((await run('presence --json')).out).toBe('{"name":"online","size":1}\n');
  expect((await run('presence online')).out).toBe(`ann\t[${entry}]\n`);
  expect((await run('presence online ann')).out).toBe(`${entry}\n`);
  expect((await run('presence online bob')).code).toBe(3);
  expect((await run('presence --watch')).code).toBe(2);
  vi.mocked(stopRequest).mockImplementation(async () => {
    const printed = vi.spyOn(process.stdout, 'write');
    await vi.waitFor(() => expect(printed).toHaveBeenCalled(), 20_000);
  });
  expect((await run('presence online --watch')).out).toBe(`join\tann\t[${entry}]\n`);
});

test('a cache is written with tags, read, listed and invalidated', async () => {
  await start();
  await run('set pages home hello --tags site,user:7');
  await run('set pages about us');
  expect((await run('get pages home')).out).toBe('hello\n');
  await run('invalidate pages user:7');
  expect((await run('list pages')).out).toBe('about\t"us"\n');
  expect(await run('invalidate pages')).toMatchObject({ code: 2 });
  expect(await run('set m k 1 --kind map --tags a')).toMatchObject({ code: 2 });
  await run('invalidate pages --all');
  expect((await run('list pages')).out).toBe('');
});
