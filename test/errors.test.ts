import { ClientError } from '@uncorded/client';
import { CrdtError } from '@uncorded/crdt';
import { DiscoveryError } from '@uncorded/discovery';
import { createServer, hasCode, UncordedError } from '@uncorded/node';
import { DataDirError, levelStorage } from '@uncorded/storage-level';
import { StoreError } from '@uncorded/store';
import { SwimError } from '@uncorded/swim';
import { TransportError } from '@uncorded/transport';
import { UpgradeRefusedError } from '@uncorded/transport-http';
import { expect, test, vi } from 'vitest';
import { Problem } from '../packages/http-api/src/response/problem.js';
import { runProgram } from './support/processes.js';

const classes = [
  ClientError,
  CrdtError,
  DataDirError,
  DiscoveryError,
  Problem,
  StoreError,
  SwimError,
  TransportError,
];

function thrownBy(action) {
  try {
    return void action();
  } catch (error) {
    return error;
  }
}

test.each(classes)('a $name is an UncordedError, with its own name and class', (Class) => {
  const error = new Class('CLOSED', 'It is closed.');
  expect(error).toBeInstanceOf(UncordedError);
  expect(error).toMatchObject({ name: Class.name, code: 'CLOSED' });
  expect(classes.filter((other) => error instanceof other)).toEqual([Class]);
});

test("a member's collections throw UncordedErrors", async () => {
  const db = createServer({ listen: false, log: false });
  const error = thrownBy(() => db.createMap('map').set('key', () => {}));
  expect([hasCode(error, 'TIMEOUT', 'INVALID_VALUE'), hasCode(error, 'TIMEOUT')]).toEqual([
    true,
    false,
  ]);
  await db.close();
});

test('a TypeError of ours is an UncordedError too', () => {
  const error = thrownBy(() => levelStorage({ path: '' }));
  expect(error).toBeInstanceOf(TypeError);
  expect(error).toBeInstanceOf(UncordedError);
  expect(error).toMatchObject({ name: 'TypeError', code: 'INVALID_OPTION' });
});

test.each([null, undefined, 'TIMEOUT', Object.assign(new Error(), { code: 'TIMEOUT' })])(
  '%s is not ours',
  (value) => {
    expect([value instanceof UncordedError, hasCode(value, 'TIMEOUT')]).toEqual([false, false]);
  },
);

test("a subclass, ours or a program's, claims only its own errors", () => {
  class OwnError extends StoreError {}
  expect(new OwnError('CLOSED', '')).toBeInstanceOf(OwnError);
  expect(new OwnError('CLOSED', '')).toBeInstanceOf(StoreError);
  expect(new StoreError('CLOSED', '')).not.toBeInstanceOf(OwnError);
  expect(new UpgradeRefusedError('a', 400)).toBeInstanceOf(TransportError);
  expect(new TransportError('CLOSED', '')).not.toBeInstanceOf(UpgradeRefusedError);
});

test('two copies of a class accept the errors of each other', async () => {
  vi.resetModules();
  const copy = await import('@uncorded/store');
  expect(copy.StoreError).not.toBe(StoreError);
  expect(new copy.StoreError('CLOSED', '')).toBeInstanceOf(StoreError);
  expect(new copy.StoreError('CLOSED', '')).toBeInstanceOf(UncordedError);
  expect(new StoreError('CLOSED', '')).toBeInstanceOf(copy.StoreError);
  expect(new SwimError('CLOSED', '')).not.toBeInstanceOf(copy.StoreError);
});

test('the built @uncorded/crdt, which has its own copy of the base, throws UncordedErrors', async () => {
  const program = `
    import { CrdtError } from '@uncorded/crdt';
    import { UncordedError } from '@uncorded/error';
    console.log(new CrdtError('INVALID_KEY', '') instanceof UncordedError);`;
  expect(await runProgram(program, { cwd: 'packages/store' })).toMatchObject({ stdout: 'true\n' });
});
