import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { serveSite } from '../../../test/support/browser.js';
import { startNode } from '../../../test/support/processes.js';
import { startDemo } from './demo.js';

test('requests that are spread over the processes see one application', async () => {
  const { origin, output, kill } = await startDemo();
  const post = (path, body, cookie = '') =>
    fetch(origin + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', cookie },
      body: JSON.stringify(body),
    });
  const logIn = (password, cookie?) => post('/login', { user: 'first', password }, cookie);
  const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];
  const burst = (length, send) => Promise.all(Array.from({ length }, send));
  const statuses = (responses) => responses.map(({ status }) => status).sort();
  const visits = (cookie) => burst(3, () => fetch(`${origin}/me`, { headers: { cookie } }));

  const before = cookieOf(await logIn('the password'));
  const cookie = cookieOf(await logIn('the password', before));
  const seen = await visits(cookie);
  expect(statuses(seen)).toEqual([200, 200, 200]);
  expect(new Set(seen.map(({ headers }) => headers.get('served-by'))).size).toBe(3);
  expect(statuses(await visits(before))).toEqual([401, 401, 401]);

  const guesses = statuses(await burst(12, () => logIn('a wrong guess')));
  expect(guesses).toEqual([...Array(3).fill(401), ...Array(9).fill(429)]);

  const order = { orderId: randomUUID() };
  const attempts = await burst(9, () => post('/payments', order, cookie));
  const [charged, ...others] = attempts.filter(({ status }) => status === 201);
  expect(others).toEqual([]);
  expect(await (await post('/payments', order, cookie)).json()).toEqual(await charged.json());
  expect((await post('/payments', order)).status).toBe(401);
  expect((await post('/payments', { orderId: 7 }, cookie)).status).toBe(400);
  expect((await post('/payments', { orderId: 'x'.repeat(5000) }, cookie)).status).toBe(413);

  expect((await post('/logout', {}, cookie)).status).toBe(200);
  expect(statuses(await visits(cookie))).toEqual([401, 401, 401]);

  // The three share its output, so this resolves only once they have all ended too.
  await kill('SIGTERM');
  expect(output.stdout.match(/charged order/g)).toHaveLength(1);
  expect(output.stderr).toBe('');
});

test('a port that is taken stops the demo, which names it', async () => {
  const { port } = new URL(await serveSite(() => {}));
  const demo = startNode(['examples/web-app/dist/demo.js'], { env: { PORT: port } });
  expect(await demo.ended).toMatchObject({ code: 1, stderr: expect.stringContaining(port) });
});
