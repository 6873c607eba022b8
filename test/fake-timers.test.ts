import { createRequire } from 'node:module';
import { mock } from 'node:test';
import { expect, onTestFinished, test, vi } from 'vitest';

// The build is what keeps real timers, so this is the bundle, and not the sources.
const { createServer } = createRequire(import.meta.url)('uncorded');
const local = { host: '127.0.0.1', port: 0, log: false };

// Jest fakes a sandbox, and has its tests in test/install. These fake the process itself.
test.each([
  ['Vitest', () => vi.useFakeTimers(), () => vi.useRealTimers()],
  ['node:test', () => mock.timers.enable(), () => mock.timers.reset()],
])("members work during %s's fake timers, and after them", async (_, fake, restore) => {
  const a = createServer(local);
  await a.ready;
  fake();
  const b = createServer({ ...local, join: [a.address] });
  onTestFinished(async () => {
    restore();
    await Promise.all([a.close(), b.close()]);
  });
  await b.ready;
  a.createMap('m').set('faked', 1);
  await a.flush({ peers: 1 });
  const timingOut = b.createMap('m').waitFor('never', { timeout: 50 });
  restore();
  a.createMap('m').set('real', 1);
  await a.flush({ peers: 1 });
  expect([...b.createMap('m').keys()].sort()).toEqual(['faked', 'real']);
  expect(await timingOut).toBeUndefined();
});
