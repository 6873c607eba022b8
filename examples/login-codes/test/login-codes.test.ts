import { once } from 'node:events';
import { createServer } from 'node:net';
import { createServer as createMember } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';

const run = (program, ...args) => startNode([`examples/login-codes/dist/${program}.js`, ...args]);

function browserOf(origin) {
  const get = (path, cookie = '') => fetch(origin + path, { headers: { cookie } });
  const post = (path, form = {}, headers = {}) =>
    fetch(origin + path, {
      method: 'POST',
      headers: { origin, ...headers },
      body: new URLSearchParams(form),
      redirect: 'manual',
    });
  return {
    origin,
    get,
    post,
    home: async (cookie) => (await get('/', cookie)).text(),
    issue: async (user) => /code=([\w-]+)/.exec(await (await post('/codes', { user })).text())[1],
    redeem: (code) => post('/login', { code }),
  };
}

const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];

async function startDemo() {
  const demo = run('demo', '--port', '0');
  await demo.printed(/Ctrl-C/);
  const origins = [...demo.output.stdout.matchAll(/listens on (\S+)/g)];
  expect(origins).toHaveLength(3);
  return { ...demo, webs: origins.map(([, origin]) => browserOf(origin)) };
}

async function startWeb(...args) {
  const web = run('web', ...args);
  const [, origin, address] = await web.printed(/listens on (\S+)\n.*member at (\S+)\n/);
  return { ...web, ...browserOf(origin), address };
}

test('a code that is raced on all processes logs in exactly one caller', async () => {
  const { webs, kill } = await startDemo();
  for (const issuer of [...webs, ...webs, ...webs]) {
    const code = await issuer.issue('ann');
    const replies = await Promise.all([...webs, ...webs].map((web) => web.redeem(code)));
    expect(replies.map(({ status }) => status).sort()).toEqual([303, 401, 401, 401, 401, 401]);
  }
  expect(await kill('SIGTERM')).toMatchObject({ code: 0 });
  for (const web of webs) await expect(web.get('/readyz')).rejects.toThrow('fetch failed');
});

test('a session holds on every process, and on none as soon as the logout is answered', async () => {
  const { webs } = await startDemo();
  const [a, b, c] = webs;
  const code = await a.issue('ann');
  expect(await (await b.get(`/login?code=${code}`)).text()).toContain(code);
  const cookie = cookieOf(await b.redeem(code));
  for (const web of webs) await expect.poll(() => web.home(cookie)).toContain('Hello, ann.');

  expect(await (await c.post('/logout', {}, { cookie })).text()).toContain('You are logged out.');
  for (const web of webs) expect(await web.home(cookie)).toContain('Get a code');
});

test('a logout that a frozen process has not confirmed says so, and can be repeated', async () => {
  const a = await startWeb();
  const b = await startWeb('--join', a.address);
  const cookie = cookieOf(await a.redeem(await a.issue('ann')));
  process.kill(b.pid, 'SIGSTOP');
  expect((await a.post('/logout', {}, { cookie })).status).toBe(503);
  process.kill(b.pid, 'SIGCONT');
  await expect.poll(async () => (await a.post('/logout', {}, { cookie })).status).toBe(200);
  await expect.poll(() => b.home(cookie)).toContain('Get a code');
});

test.each([
  ['SIGTERM', 303],
  ['SIGKILL', 503],
])('a code whose issuer got %s is answered with %i', async (signal, status) => {
  const issuer = await startWeb();
  const code = await issuer.issue('ann');
  const other = await startWeb('--join', issuer.address);
  await issuer.kill(signal);
  expect((await other.redeem(code)).status).toBe(status);
});

test("users' text stays text, and bad requests are refused", async () => {
  const web = await startWeb();
  const markup = '"><b>ann</b>';
  const pages = [
    await (await web.post('/codes', { user: markup })).text(),
    await (await web.get(`/login?code=${encodeURIComponent(markup)}`)).text(),
    await web.home(cookieOf(await web.redeem(await web.issue(markup)))),
  ];
  for (const page of pages) expect(page).toContain('&quot;&gt;&lt;b&gt;ann&lt;/b&gt;');

  expect((await web.get('/readyz')).status).toBe(200);
  expect((await web.post('/codes', { user: ' ' })).status).toBe(400);
  expect((await web.post('/codes', { user: 'a'.repeat(5000) })).status).toBe(413);
  expect((await web.post('/codes', { user: 'ann' }, { origin: 'null' })).status).toBe(403);
  expect((await web.redeem('wrong')).status).toBe(401);
});

test('a process is not ready while its seed refuses it, and still stops cleanly', async () => {
  const seed = createMember({ host: '127.0.0.1', port: 0, log: false, cluster: 'another' });
  onTestFinished(() => seed.close());
  await seed.ready;
  const web = run('web', '--join', seed.address);
  const [, origin] = await web.printed(/listens on (\S+)\n/);
  await expect.poll(() => web.output.stderr).toContain('OTHER_CLUSTER');
  expect((await fetch(`${origin}/readyz`)).status).toBe(503);
  expect(await web.kill('SIGTERM')).toMatchObject({ code: 0 });
});

test('a port that is taken stops the demo, which names it', async () => {
  const squatter = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => squatter.close());
  await once(squatter, 'listening');
  const port = String(squatter.address().port);
  const { code, stderr } = await run('demo', '--port', port).ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`Cannot start: .*EADDRINUSE.*${port}`));
});
