import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { freePorts, startNode } from './support/processes.js';
import { read, root } from './support/workspace.js';

const [, program] = /^```mjs\n([\s\S]*?)^```/m.exec(read('docs/getting-started.md'));
const frameworks = createRequire(join(root, 'packages/integrations/package.json'));

test('the login of the first page survives a crash, ends everywhere and is limited', async () => {
  const first = await freePorts(6);
  const code = program
    .replace("'8199-8214'", `'${first + 3}-${first + 5}'`)
    .replace(/(?<=from ')express[^']*/g, (name) => pathToFileURL(frameworks.resolve(name)).href);
  const secrets = {
    SESSION_SECRET: randomUUID(),
    UNCORDED_SECRET: randomUUID(),
    UNCORDED_TOKEN: randomUUID(),
  };
  async function start(index) {
    const env = { ...secrets, PORT: String(first + index) };
    const app = startNode(['--input-type=module', '--eval', code], { env });
    await app.printed(/Listening/);
    return app;
  }
  const call = (index, path, init) => fetch(`http://127.0.0.1:${first + index}${path}`, init);
  const logIn = (index, password) =>
    call(index, '/login', { method: 'POST', body: new URLSearchParams({ user: 'ann', password }) });

  const [doomed] = await Promise.all([0, 1, 2].map(start));
  const login = await logIn(0, 'open-sesame');
  const headers = { cookie: login.headers.get('set-cookie').split(';')[0] };
  const me = async (index) => (await call(index, '/me', { headers })).text();
  expect(await me(1)).toBe('You are ann\n');

  await doomed.kill('SIGKILL');
  expect(await me(2)).toBe('You are ann\n');
  await start(0);
  expect(await me(0)).toBe('You are ann\n');

  expect((await call(1, '/logout', { method: 'POST', headers })).status).toBe(200);
  expect([await me(0), await me(2)]).toEqual(['Not logged in\n', 'Not logged in\n']);

  const guesses = await Promise.all([0, 1, 2, 0, 1, 2].map((index) => logIn(index, 'guess')));
  expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 429, 429]);
  expect((await fetch(`http://127.0.0.1:${first + 3}/v1/collections`)).status).toBe(401);
}, 60_000);
