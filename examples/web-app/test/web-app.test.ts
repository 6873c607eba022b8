import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { serveSite } from '../../../test/support/browser.js';
import { freePorts, startNode } from '../../../test/support/processes.js';
import { startDemo } from './demo.js';

test('requests that are spread over the processes see one application', async () => {
  const { origin, output, kill, charges } = await startDemo();
  const send =
    (method) =>
    (path, body, cookie = '') =>
      fetch(origin + path, {
        method,
        headers: { 'content-type': 'application/json', cookie },
        body: JSON.stringify(body),
      });
  const [post, put] = [send('POST'), send('PUT')];
  const get = (path, cookie) => send('GET')(path, undefined, cookie);
  const logIn = (user, password = 'the password', cookie?) =>
    post('/login', { user, password }, cookie);
  const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];
  const burst = (length, send) => Promise.all(Array.from({ length }, send));
  const statuses = (responses) => responses.map(({ status }) => status).sort();
  /** One for each process. An unknown order is 404 to a user, and 401 to a stranger. */
  const visits = (cookie) => burst(3, () => get(`/orders/${randomUUID()}`, cookie));

  const before = cookieOf(await logIn('first'));
  const cookie = cookieOf(await logIn('first', undefined, before));
  const admin = cookieOf(await logIn('admin'));
  expect(statuses(await visits(cookie))).toEqual([404, 404, 404]);
  expect(statuses(await visits(before))).toEqual([401, 401, 401]);

  // The three correct logins have used none of the five.
  const guesses = await burst(12, () => logIn('first', 'a wrong guess'));
  expect(statuses(guesses)).toEqual([...Array(5).fill(403), ...Array(7).fill(429)]);
  const { error } = await guesses.find(({ status }) => status === 429).json();
  expect(error).toMatch(/^Too many wrong passwords. Try again in \d+ s.$/);

  const ids = { works: randomUUID(), refuses: randomUUID(), fails: randomUUID() };
  for (const [card, id] of Object.entries(ids)) {
    const attempts = await burst(9, () => put(`/orders/${id}`, { card }, cookie));
    expect(statuses(attempts)).toEqual(Array(9).fill(202));
  }
  const order = (id) => expect.poll(async () => (await get(`/orders/${id}`, cookie)).json());
  const paid = { state: 'completed', receipt: expect.stringMatching(/^\w{8}$/) };
  await order(ids.works).toMatchObject(paid);
  await order(ids.fails).toMatchObject(paid);
  await order(ids.refuses).toMatchObject({ state: 'completed', receipt: null });
  const path = `/orders/${ids.works}`;
  expect((await put(path, { card: 'refuses' }, cookie)).status).toBe(202);
  await order(ids.works).toMatchObject(paid);
  expect((await get(path, admin)).status).toBe(404);
  expect((await put(path, { card: 'works' })).status).toBe(401);
  expect((await put('/orders/7', { card: 'works' }, cookie)).status).toBe(400);
  expect((await put(path, { card: 'x'.repeat(200_000) }, cookie)).status).toBe(413);
  expect((await get('/jobs/api/queues', cookie)).status).toBe(403);

  expect((await post('/logout', {}, cookie)).status).toBe(200);
  expect(statuses(await visits(cookie))).toEqual([401, 401, 401]);

  // The three share its output, so this resolves only once they have all ended too.
  await kill('SIGTERM');
  expect(charges().sort()).toEqual([ids.works, ids.fails].sort());
  expect(output.stdout.match(/sent receipt/g)).toHaveLength(2);
  expect(output.stderr).toBe('');
});

test('a port that is taken stops the demo, which names it', async () => {
  const { port } = new URL(await serveSite(() => {}));
  const first = await freePorts();
  const env = { PORT: port, MEMBER_PORTS: `${first}-${first + 2}` };
  const demo = startNode(['examples/web-app/dist/demo.js'], { env });
  const { code, stderr } = await demo.ended;
  expect(code).toBe(1);
  expect(stderr).toContain(`127.0.0.1:${port}`);
  expect(stderr).toContain('set PORT');
});
