import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { clientOf, freePorts } from '../support/processes.js';
import { entriesOf, manifestOf } from '../support/workspace.js';
import { checkTypes, exportsIn, run, userEnv, writeImporters } from './application.js';

/** What a user of TypeScript installs too. */
export const nodeTypes = `@types/node@${manifestOf('.').devDependencies['@types/node']}`;

const TYPED_USE = `
  import uncorded, { createServer } from 'uncorded';
  export const byDefault: typeof createServer = uncorded.createServer;
  const ages = createServer({ port: 0 }).createMap<number>('ages');
  export const age: number | undefined = ages.get('bob');
  // @ts-expect-error
  ages.set('bob', 'old');
  // @ts-expect-error
  createServer({ prot: 0 });`;

const RESTART = `
  const { createServer } = require('uncorded');
  const options = { host: '127.0.0.1', port: 0, log: false, dataDir: 'data' };
  (async () => {
    for (const value of ['first', 'second']) {
      const db = createServer(options);
      await db.ready;
      const map = db.createMap('m');
      console.log(map.get('key'));
      map.set('key', value);
      await db.close();
    }
  })();`;

/** What must hold in an application that has installed `uncorded`, from wherever. */
export function testUncordedIn(application: string) {
  test('it holds the bundle, a licence, and all that the README and the manual link to', () => {
    const folder = join(application, 'node_modules/uncorded');
    const files = readdirSync(folder, { recursive: true }).filter((it) => !it.startsWith('dist/'));
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'dist', 'docs/deploying.md']));
    expect(files.filter((it) => /^(apps|packages)\/.*\.ts$/.test(it))).toEqual([]);
    const manual = files.filter((it) => /^(README|docs\/(?!architecture).*)\.md$/.test(it));
    const targets = manual.flatMap((page) =>
      [...readFileSync(join(folder, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(
        ([, link]) => join(dirname(page), link),
      ),
    );
    expect(targets.filter((it) => !files.includes(it))).toEqual([]);
  });

  test('every subpath loads by require and import, and has types for both', async () => {
    const exported = await exportsIn(application, entriesOf('.'));
    expect(Object.values(exported)).not.toContainEqual([]);
    const importers = writeImporters(application, exported, TYPED_USE);
    expect(await checkTypes(application, importers)).toBe('');
  });

  test('a member keeps its data on disk', async () => {
    expect(await run(application, process.execPath, '--eval', RESTART)).toBe('undefined\nfirst\n');
  });

  test('npx uncorded dev runs three members that replicate', async () => {
    const port = await freePorts();
    const dev = spawn('npx', ['--no', '--', 'uncorded', 'dev', '--port', String(port)], {
      cwd: application,
      env: userEnv,
      // A group of its own, to be interrupted as a terminal does it.
      detached: true,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const ended = once(dev, 'close');
    onTestFinished(async () => {
      if (dev.exitCode === null) process.kill(-dev.pid, 'SIGINT');
      await ended;
    });
    let output = '';
    dev.stdout.on('data', (text) => {
      output += text;
    });
    await expect.poll(() => output, { timeout: 60_000 }).toContain('Ctrl-C');

    const [first, third] = [port, port + 2].map((it) => clientOf(`127.0.0.1:${it}`));
    await first.put('/v1/maps/demo/greeting', 'hello');
    expect(await third.get('/v1/maps/demo/greeting?wait=30s')).toBe('hello');
    const page = await first.call('/', { headers: { accept: 'text/html' } });
    expect(await page.text()).toMatch(/^<!doctype html>/i);
    expect(await (await first.call('/metrics')).text()).toContain('# TYPE uncorded_');
    const get = ['get', 'demo', 'greeting', '--url', `http://${third.address}`];
    expect(await run(application, 'npx', '--no', '--', 'uncorded', ...get)).toContain('hello');
  });
}
