import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createStore } from '../src/index.js';
import { thrownBy } from './stores.js';

const rejecting = () => Promise.reject(new Error('The database is down.'));
const refusal = { code: 'INVALID_OPTION', message: expect.stringContaining('synchronous') };

async function expectNothingUnhandled(action) {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  onTestFinished(() => void process.off('unhandledRejection', note));
  action();
  await setImmediate();
  expect(unhandled).toEqual([]);
}

test.each(['createMap', 'createSessionMap'])('%s refuses an async index function', (create) => {
  const store = createStore();
  const indexes = { user: async (value) => value.user };
  expect(thrownBy(() => store[create]('m', { ttl: 5, indexes }))).toMatchObject(refusal);
  expect(store.collections()).toEqual([]);
});

test('an index function that returns a promise is reported', async () => {
  const errors = [];
  const store = createStore({ onError: (error) => errors.push(error) });
  const map = store.createMap('m', { indexes: { user: rejecting } });
  map.set('k', 1);
  await expectNothingUnhandled(() => expect(map.keysBy('user', 1)).toEqual([]));
  expect(errors).toMatchObject([refusal]);
});

test.each([
  ['createId', { createId: rejecting }, 1],
  ['a schema', { schema: { '~standard': { validate: rejecting } } }, 1],
  ['toJSON', {}, { toJSON: rejecting }],
])('a promise from %s refuses the write', async (_, options, doc) => {
  const set = createStore().createSet('s', options);
  await expectNothingUnhandled(() => expect(thrownBy(() => set.add(doc))).toMatchObject(refusal));
  expect(set.size).toBe(0);
});
