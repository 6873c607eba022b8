import { expect, test } from 'vitest';
import { parseOptions } from '../../src/options.js';
import { machine } from './machine.js';

const [ours, other] = ['A'.repeat(43), 'b'.repeat(43)];
const parse = (options, env = {}) => parseOptions(options, { env });

test('the variables of the secret and the token count without being passed, and no others do', () => {
  const env = { UNCORDED_SECRET: `${ours}, ${other}`, UNCORDED_TOKEN: 'hush', UNCORDED_API: '1' };
  for (const options of [{}, { secret: undefined, secretFile: undefined, token: undefined }]) {
    expect(parse(options, env)).toMatchObject({
      secrets: [ours, other],
      token: 'hush',
      legacy: false,
      api: false,
    });
  }
});

test("so does the variable of the secret's file", () => {
  const UNCORDED_SECRET_FILE = machine({ secret: ours }).path('secret');
  expect(parse({}, { UNCORDED_SECRET_FILE, UNCORDED_SECRET: '' }).secrets).toEqual([ours]);
  expect(() => parse({}, { UNCORDED_SECRET_FILE, UNCORDED_SECRET: other })).toThrow('only one');
});

test('what the code gives comes first, and false says that there is none', () => {
  const env = { UNCORDED_SECRET: other, UNCORDED_SECRET_FILE: 'unread', UNCORDED_TOKEN: 'theirs' };
  expect(parse({ secret: ours, token: 'ours' }, env)).toMatchObject({
    secrets: [ours],
    token: 'ours',
  });
  expect(parse({ secret: false, token: false }, env)).toMatchObject({
    secrets: [],
    token: undefined,
    legacy: true,
  });
});

test('a weak secret in the variable is refused by its name, and not shown', () => {
  expect(() => parse({}, { UNCORDED_SECRET: 'hunter2' })).toThrow(
    /^(?!.*hunter2).*UNCORDED_SECRET.*uncorded keygen/,
  );
});

test.each([
  [{ secret: undefined }, {}, /"secret" is undefined.*`secret: false`/],
  [{ secret: undefined, host: '0.0.0.0' }, {}, /`secret: false`/],
  [{ secretFile: undefined, host: 'web-1' }, {}, /"secretFile" is undefined.*`secret: false`/],
  [{ token: undefined, secret: ours }, {}, /"token" is undefined.*`token: false`/],
  [{ token: undefined, host: '127.0.0.1', apiBind: ':8080' }, {}, /`token: false`/],
  [{ secret: '' }, {}, /"secret"/],
  [{ secretFile: '' }, {}, /"secretFile"/],
  [{ token: '' }, {}, /"token"/],
  [{}, { UNCORDED_SECRET: '' }, /UNCORDED_SECRET is empty/],
  [{}, { UNCORDED_SECRET_FILE: ' ' }, /UNCORDED_SECRET_FILE is empty/],
  [{}, { UNCORDED_TOKEN: '' }, /UNCORDED_TOKEN is empty/],
])('beyond loopback, %o with %j throws', (options, env, message) => {
  expect(() => parse(options, env)).toThrow(message);
});

test.each([
  { host: '127.0.0.1', secret: undefined, token: undefined },
  { host: 'localhost', secretFile: undefined },
  { host: '::1', secret: undefined },
  { listen: false, secret: undefined, token: undefined },
  { apiBind: '127.0.0.1:8080', token: undefined },
  { secret: false, secretFile: undefined },
  {},
])('%o starts with no secret and no token', (options) => {
  expect(parse(options)).toMatchObject({ secrets: [], token: undefined });
});

test('the command refuses an empty variable too, beyond loopback', () => {
  const { resolve } = machine({}, { UNCORDED_SECRET: '' });
  expect(resolve({}).settings.secrets).toEqual([]);
  expect(resolve({ host: '0.0.0.0', secret: ours }).settings.secrets).toEqual([ours]);
  expect(() => resolve({ host: '0.0.0.0' })).toThrow('UNCORDED_SECRET is empty');
});
