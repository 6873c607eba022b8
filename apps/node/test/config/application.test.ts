import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseOptions } from '../../src/options.js';
import { machine } from './machine.js';

const named = (name) => JSON.stringify({ name });
const PM2 = 'usr/node_modules/pm2/lib';

const monorepo = {
  'repo/package.json': named('monorepo'),
  'repo/shop/package.json': `\uFEFF${named('shop')}`,
  'repo/shop/dist/package.json': '{"type":"module"}',
  'repo/shop/dist/web.js': '',
  'repo/blog/package.json': named('blog'),
  'repo/blog/broken/package.json': '{',
  'repo/node_modules/next/package.json': named('next'),
  'repo/node_modules/next/dist/bin/next': '',
  'usr/node_modules/pm2/package.json': named('pm2'),
  'opt/bundle.js': '',
};

test.each([
  ['a script, from any folder', 'repo/shop/dist/web.js', 'repo/blog', 'shop'],
  ['a folder', 'repo/shop', 'repo', 'shop'],
  ['a script without its extension', 'repo/blog/broken/web', 'repo', 'blog'],
  ['a link to a script', 'opt/link', 'repo', 'shop'],
  ["a framework's command", 'repo/node_modules/next/dist/bin/next', 'repo/blog', 'blog'],
  ["pm2's cluster mode", `${PM2}/ProcessContainer.js`, 'repo', 'shop'],
  ["pm2's fork mode", `${PM2}/ProcessContainerFork.js`, 'repo', 'shop'],
  ['a bundle, from its project', 'opt/bundle.js', 'repo/blog', 'blog'],
  ['a bundle on its own', 'opt/bundle.js', 'opt', undefined],
  ['no script', undefined, 'repo/blog', 'blog'],
])('the application that runs by %s', (_, script, cwd, application) => {
  const { path } = machine(monorepo);
  symlinkSync(path('repo/shop/dist/web.js'), path('opt/link'));
  // Every child of a pm2 worker inherits this.
  const env = { pm_exec_path: path('repo/shop/dist/web.js') };
  const surroundings = { env, cwd: path(cwd), script: script && path(script) };
  expect(parseOptions({}, surroundings).application).toBe(application);
});

test('a member states none if its code names a cluster or a secret', () => {
  const secret = 's'.repeat(32);
  const cwd = machine(monorepo).path('repo/shop');
  const stated = (options, env = {}) => parseOptions(options, { env, cwd }).application;
  expect([stated({ cluster: 'uncorded' }), stated({ secret })]).toEqual([undefined, undefined]);
  // Every application on a host may inherit one variable.
  expect([stated({ secret: false }), stated({}, { UNCORDED_SECRET: secret })]).toEqual([
    'shop',
    'shop',
  ]);
});
