import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { socketTests } from '../scripts/nodes.js';
import { filesUnder, root } from './support/workspace.js';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Stands in for a Node that is installed. `script` is what it does with Vitest's arguments. */
function addNode(cache: string, version: number, script: string) {
  const bin = join(cache, `uncorded/node-${version}/bin`);
  mkdirSync(bin, { recursive: true });
  const text = `#!/bin/sh\n[ "$1" = --version ] && echo v${version}.0.0 && exit\n${script}\n`;
  writeFileSync(join(bin, 'node'), text, { mode: 0o755 });
}

/** The path holds no micromamba, so nothing is installed. */
function testOn(versions: number[], cache: string) {
  const code = `await (await import('./scripts/nodes.js')).testOn([${versions}], ['a.test.ts'])`;
  return spawnSync(process.execPath, ['--input-type=module', '--eval', code], {
    cwd: root,
    env: { PATH: cache, XDG_CACHE_HOME: cache },
    encoding: 'utf8',
  });
}

test('each path in the list of socket tests holds a test', () => {
  const tests = filesUnder('.').filter((file) => file.endsWith('.test.ts'));
  expect(socketTests.filter((path) => !tests.some((file) => file.startsWith(path)))).toEqual([]);
});

test('each version runs with itself on the path, even after one has failed', () => {
  const cache = newFolder();
  addNode(cache, 98, 'exit 1');
  addNode(cache, 99, 'echo "$3 on $(node --version)"');
  const { status, stdout } = testOn([98, 99], cache);
  expect(stdout).toContain('a.test.ts on v99.0.0\nNode 98: FAILED\nNode 99: passed\n');
  expect(status).toBe(1);
});

test('a missing version stops the run at once, and says how to get it', () => {
  const cache = newFolder();
  addNode(cache, 98, 'echo ran');
  expect(testOn([98, 99], cache)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Node 99 is missing.*micromamba.*node-99\/bin\/node/),
  });
});

test('without the history, the build of the release says how to get it', () => {
  const folder = newFolder();
  cpSync(join(root, 'scripts'), join(folder, 'scripts'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const build = () =>
    execFileSync(process.execPath, [join(folder, 'scripts/release.js')], {
      env: { PATH: process.env.PATH, XDG_CACHE_HOME: folder },
      stdio: 'pipe',
    });
  expect(build).toThrow('git fetch --unshallow');
});
