import { expect, test } from 'vitest';
import {
  agreed,
  linked,
  type Member,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { issue, take } from './tokens.js';

/** Adds, overwrites and deletes until it is stopped, and keeps its own copy of what should remain. */
function startWriting(db, name: string) {
  const map = db.createMap('writes');
  const written = {};
  let count = 0;
  const timer = setInterval(() => {
    count++;
    for (const key of [`${name}/${count}`, `${name}/latest`]) {
      map.set(key, count);
      written[key] = count;
    }
    if (count % 3 > 0) return;
    map.delete(`${name}/${count - 2}`);
    delete written[`${name}/${count - 2}`];
  }, 10);
  // In the turn of its last write it starts to leave, so only the hand-over can save that write.
  globalThis.stopWriting = async ({ leave }) => {
    clearInterval(timer);
    if (leave) await db.leave();
    return written;
  };
}

test.each(withAndWithoutSecret)(
  'an upgrade and a rollback lose nothing, %s',
  async (_, options) => {
    const members = await startCluster(['released', 'released', 'released'], options);
    const written = {};
    const tokens: string[] = [];
    let writers = 0;
    const putToWork = async (member: Member) => {
      const name = `writer-${++writers}`;
      await member.run(startWriting, name);
      tokens.push(...(await issue(member, 20)));
      for (const { run } of members) {
        const latest = () => run((db, key) => db.createMap('writes').get(key), `${name}/latest`);
        await expect.poll(latest).toBeGreaterThan(3);
      }
    };
    const stop = async (member: Member, leave: boolean) =>
      Object.assign(written, await member.run((_, how) => globalThis.stopWriting(how), { leave }));
    await Promise.all(members.map(putToWork));

    for (const version of ['current', 'released'] as const) {
      for (let replaced = 0; replaced < 3; replaced++) {
        const oldest = members.shift()!;
        await stop(oldest, true);
        await oldest.close();
        const join = members.map(({ address }) => address);
        const newcomer = await startVersion(version, { ...options, join });
        members.push(newcomer);
        await linked(members);
        await putToWork(newcomer);
        // The oldest tokens have changed hands the most.
        const some = tokens.splice(0, 3);
        expect(await take(members, some)).toEqual(some.toSorted());
      }
    }

    for (const member of members) await stop(member, false);
    await agreed(members);
    for (const { run } of members) {
      expect(await run((db) => Object.fromEntries(db.createMap('writes')))).toEqual(written);
    }
    expect(await take(members, tokens)).toEqual(tokens.toSorted());
    await Promise.all(members.map((member) => member.close()));
  },
);
