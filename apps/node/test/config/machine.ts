import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { resolveServe } from '../../src/cli/settings.js';

/** A temporary folder with these files, in which `etc`, `home` and `srv/app` play their parts. */
export function machine(files = {}, env = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'uncorded-config-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  const surroundings = {
    env: { HOME: path('home'), ...env },
    cwd: path('srv/app'),
    etc: path('etc'),
  };
  return { path, surroundings, resolve: (flags = {}) => resolveServe(flags, surroundings) };
}

export function optionsIn(content, flags = {}, env = {}) {
  const { path, resolve } = machine({ conf: content }, env);
  return resolve({ config: path('conf'), ...flags }).options;
}
