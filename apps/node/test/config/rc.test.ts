import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseOptions } from '../../src/options.js';
import { machine } from './machine.js';

test("files apply in rc's order", () => {
  const places = [
    'srv/app/.uncordedrc',
    'srv/.uncordedrc',
    'home/.uncordedrc',
    'home/.uncorded/config',
    'home/.config/uncorded/config',
    'etc/uncordedrc',
    'etc/uncorded/config',
  ];
  const { path, surroundings } = machine(
    Object.fromEntries(places.map((place, index) => [place, `port=${index}`])),
  );
  for (const [index, place] of places.entries()) {
    expect(parseOptions({}, surroundings).port).toBe(index);
    rmSync(path(place));
  }
  expect(parseOptions({}, surroundings).port).toBe(8199);
});

test('variables beat files, and yield to options and to the sources of the command', () => {
  const files = { 'srv/.uncordedrc': '{"port":1, /* bunyan */ "log":{"level":40}}', c: 'port=4' };
  const { path, surroundings, resolve } = machine(files, { uncorded_port: '2' });
  expect(parseOptions({ port: undefined }, surroundings)).toMatchObject({
    port: 2,
    logLevel: 'warn',
  });
  expect(parseOptions({ port: 3 }, surroundings).port).toBe(3);
  expect(resolve({ config: path('c') }).options).toMatchObject({ port: 4, logLevel: 'warn' });
  surroundings.env.uncorded_log__level = 'ERROR';
  expect(parseOptions({}, surroundings).logLevel).toBe('error');
});

test('other keys neither stop a member nor change it', () => {
  const files = {
    'home/.uncordedrc': 'api=true\n[discovery]\ninterval=1\n[log]\nname=a\nlevel=debug',
  };
  const { surroundings, resolve } = machine(files, { uncorded_x: '1', UNCORDED_PORT: '1' });
  expect(parseOptions({}, surroundings)).toMatchObject({
    api: false,
    port: 8199,
    logLevel: 'debug',
  });
  expect(resolve().notices).toHaveLength(4);
});

test('a wrong value names its variable, unless an option overrides it', () => {
  const { surroundings } = machine({}, { uncorded_port: 'http' });
  expect(() => parseOptions({}, surroundings)).toThrow('uncorded_port must be a whole number');
  expect(parseOptions({ port: 0 }, surroundings).port).toBe(0);
});
