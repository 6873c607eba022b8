import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createServer } from '@uncorded/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root } from '../support/workspace.js';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'uncorded/runtimes');
const local = { host: '127.0.0.1', port: 0, log: false };

function find(name: string) {
  const installed = ['node_modules/deno', 'node_modules/.bin'].map((it) => join(cache, it));
  const folders = [...installed, ...(process.env.PATH ?? '').split(delimiter)];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (path) return path;
  throw new Error(
    `These tests need the program ${name}, which is not on the PATH. ` +
      `To get it: npm install --prefix ${cache} bun deno`,
  );
}

describe.each([
  ['bun', ['--no-install']],
  ['deno', ['run', '--allow-all', '--no-lock']],
])('a member on %s', (name, flags) => {
  /** Gives what `runtime-member.js` prints. */
  async function runMember(options: object) {
    const program = join(root, 'test/peers/runtime-member.js');
    const child = spawn(find(name), [...flags, program, JSON.stringify(options)], {
      env: { ...process.env, DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const [printed, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
    expect(code).toBe(0);
    return JSON.parse(printed);
  }

  test('joins members on Node, shares data both ways, takes a token and leaves', async () => {
    const a = createServer(local);
    await a.ready;
    const b = createServer({ ...local, join: [a.address] });
    const dataDir = mkdtempSync(join(tmpdir(), 'uncorded-runtime-'));
    onTestFinished(async () => {
      await Promise.all([a.close(), b.close()]);
      rmSync(dataDir, { recursive: true });
    });
    await b.ready;
    b.createSet('tokens').add({ user: 'bob' }, { id: 'token' });
    await b.flush({ peers: 1 });

    const found = await runMember({ join: [a.address], dataDir });
    expect(found).toMatchObject({ token: { doc: { user: 'bob' } }, metrics: 200 });
    expect(found.members).toEqual(['alive', 'alive', 'alive']);
    expect([a, b].map((it) => it.createMap('m').get('from'))).toEqual([name, name]);
    expect(a.createSet('tokens').has('token')).toBe(false);
  });

  test('goes on as the issuer that its folder was on Node', async () => {
    const dataDir = mkdtempSync(join(tmpdir(), 'uncorded-runtime-'));
    const [issuer, a] = [createServer({ ...local, dataDir }), createServer(local)];
    await a.ready;
    const b = createServer({ ...local, join: [a.address] });
    onTestFinished(async () => {
      await Promise.all([issuer.close(), a.close(), b.close()]);
      rmSync(dataDir, { recursive: true });
    });
    await Promise.all([issuer.ready, b.ready]);
    issuer.createSet('tokens').add({ user: 'bob' }, { id: 'token' });
    await issuer.close();

    const found = await runMember({ join: [a.address], dataDir });
    expect(found).toMatchObject({ token: { doc: { user: 'bob' } } });
  });

  test('refuses a secret, and does not go on in the clear', async () => {
    const open = createServer(local);
    onTestFinished(() => open.close());
    await open.ready;

    expect(await runMember({ secret: 's'.repeat(32), join: [open.address] })).toEqual({
      code: 'NO_PRE_SHARED_KEYS',
      message: expect.stringMatching(/pre-shared keys, which this runtime lacks.*secret: false/),
      address: null,
    });
    expect(open.members()).toHaveLength(1);
    expect(open.stats().links.opened).toBe(0);
  });
});
