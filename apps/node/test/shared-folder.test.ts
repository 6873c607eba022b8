import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFolder } from '../../../packages/storage-level/test/folders.js';
import { freePorts } from '../../../test/support/processes.js';
import { ready } from './members.js';

async function shared(more = {}) {
  const first = await freePorts(6);
  return { port: `${first}-${first + 5}`, dataDir: emptyFolder(), ...more };
}

const sessionsOf = (db) => db.createSessionMap('sessions', { ttl: 600_000 });
const membersIn = (dataDir) => readdirSync(dataDir).filter((name) => name.startsWith('.member-'));

/** A worker is replaced, so that its folder goes out of date. The second one then works, and stops. */
async function reloadAndStop(options) {
  const old = await ready(options);
  sessionsOf(old).set('ann', 'logged in');
  const early = old.createSet('codes').add('early');
  await old.flush();
  if (options.voters) await old.createAtomicMap('keys').set('key', 'old');
  const next = await ready(options);
  await old.close();
  sessionsOf(next).delete('ann');
  sessionsOf(next).set('bob', 'logged in');
  const late = next.createSet('codes').add('late');
  if (options.voters) await next.createAtomicMap('keys').set('key', 'new');
  await next.close();
  return [early, late];
}

test.each([
  ['with its range', {}],
  ['with no range any more', { port: 0 }],
])('a lone worker, %s, is ready with what the unused folders hold', async (_, change) => {
  const options = await shared();
  const codes = await reloadAndStop(options);
  const db = await ready({ ...options, ...change });
  expect(Object.fromEntries(sessionsOf(db))).toEqual({ bob: 'logged in' });
  expect(await Promise.all(codes.map(({ id }) => db.createSet('codes').take(id)))).toEqual(codes);
  expect(membersIn(options.dataDir)).toEqual([]);
});

test('a lone voter has its quorum', async () => {
  const options = await shared({ voters: 1 });
  await reloadAndStop(options);
  const db = await ready(options);
  expect(await db.createAtomicMap('keys').get('key')).toMatchObject({ value: 'new' });
  expect(Object.fromEntries(sessionsOf(db))).toEqual({ bob: 'logged in' });
});

test('workers that start together are each ready with everything, and grant each code once', async () => {
  const options = await shared();
  const codes = await reloadAndStop(options);
  const takes = await Promise.all(
    [1, 2, 3].map(async () => {
      const db = await ready(options);
      expect(Object.fromEntries(sessionsOf(db))).toEqual({ bob: 'logged in' });
      return Promise.all(
        codes.map(({ id }) => db.createSet('codes').take(id, { timeout: 10_000 })),
      );
    }),
  );
  expect(
    takes
      .flat()
      .filter(Boolean)
      .map(({ doc }) => doc)
      .sort(),
  ).toEqual(['early', 'late']);
});

test('a worker rejoins the peers that only an unused folder remembers', async () => {
  const options = await shared();
  const old = await ready(options);
  const next = await ready(options);
  await old.close();
  const far = await ready({ join: next.address });
  await next.close();
  sessionsOf(far).set('ann', 'logged in');
  expect(sessionsOf(await ready(options)).get('ann')).toBe('logged in');
});

test('a member with no range is refused while any folder in the dataDir is in use', async () => {
  const options = await shared();
  const first = await ready(options);
  await ready(options);
  await first.close();
  await expect(ready({ ...options, port: 0 })).rejects.toMatchObject({ code: 'DATA_DIR_LOCKED' });
});
