import { describe, expect, test } from 'vitest';
import {
  agreed,
  bothWays,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { contentsOf, fill, filled } from './sample.js';

describe.each(withAndWithoutSecret)('%s', (_, options) => {
  test.each(bothWays)('a %s member sends each kind of change to a %s one', async (from, to) => {
    const members = await startCluster([from, to], options);
    const [writer, reader] = members;
    await writer.run(fill);
    await expect.poll(() => reader.run(contentsOf)).toEqual(filled);

    await reader.run((db) => {
      globalThis.changes = [];
      db.createMap('brief').watch(({ type, key }) => globalThis.changes.push(`${type} ${key}`));
    });
    await writer.run((db) => db.createMap('brief').set('a', 1));
    await expect.poll(() => reader.run(() => globalThis.changes)).toEqual(['set a']);
    await writer.run((db) => db.createMap('brief').set('a', 2, { ttl: 200 }));
    await expect.poll(() => reader.run(() => globalThis.changes.at(-1))).toBe('expire a');

    // What one version wrote, the other overwrites and removes.
    await reader.run((db) => {
      db.createMap('values').set('overwritten', 'third');
      db.createMap('values').delete('object');
      db.createSet('users').remove('ann');
    });
    await expect
      .poll(() => writer.run(contentsOf))
      .toEqual({
        ...filled,
        values: { ...filled.values, overwritten: 'third', object: undefined },
        users: { adds: {}, removals: { ann: 'ann', bob: 'bob' } },
      });
    await agreed(members);
    for (const member of members) await member.close();
  });

  test.each(bothWays)('a %s member and a %s one merge what each wrote apart', async (from, to) => {
    const members = await Promise.all([startVersion(from, options), startVersion(to, options)]);
    const [a, b] = members;
    await a.run(fill);
    await a.run((db) => db.createMap('contested').set('key', 'earlier'));
    const firstWriteMs = Date.now();
    await expect.poll(Date.now).toBeGreaterThan(firstWriteMs);
    await b.run((db) => db.createMap('contested').set('key', 'later'));

    await b.run((db, seed) => db.join(seed), a.address);
    await agreed(members);
    for (const { run } of members) {
      expect(await run(contentsOf)).toEqual(filled);
      expect(await run((db) => db.createMap('contested').siblings('key'))).toMatchObject([
        { value: 'later' },
        { value: 'earlier' },
      ]);
    }
    for (const member of members) await member.close();
  });
});
