import { describe, expect, test } from 'vitest';
import {
  agreed,
  bothWays,
  linked,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { issue, race, take } from './tokens.js';

describe.each(withAndWithoutSecret)('%s', (_, options) => {
  test.each(bothWays)('a %s member hands its tokens over to a %s one', async (from, to) => {
    const [issuer, successor] = await startCluster([from, to], options);
    const [spent, kept] = [await issue(issuer, 50), await issue(issuer, 50)];
    expect(await take([successor], spent)).toEqual(spent.toSorted());
    await issuer.close();

    // The successor now answers a member of the other version.
    const newcomer = await startVersion(from, { ...options, join: successor.address });
    await linked([successor, newcomer]);
    expect(await take([newcomer], [...spent, ...kept])).toEqual(kept.toSorted());
    expect(await take([successor], kept)).toEqual([]);
    for (const member of [successor, newcomer]) await member.close();
  });

  test('members of both versions race for tokens, and none is won twice', async () => {
    const members = await startCluster(['released', 'current', 'current'], options);
    const ids = (await Promise.all(members.map((member) => issue(member, 100)))).flat();
    const { won, inDoubt } = await race(members, ids);
    expect(won).toEqual([...new Set(won)]);
    expect(new Set([...won, ...inDoubt])).toEqual(new Set(ids));
    // The two that joined at once may both have dialled. Only the link that is then dropped can
    // lose an answer.
    const links = await Promise.all(members.map(({ run }) => run((db) => db.stats().links)));
    if (links.every(({ opened, open }) => opened === open)) expect(inDoubt).toEqual([]);
    await agreed(members);
    await Promise.all(members.map((member) => member.close()));
  });
});

test.each(bothWays)("a crashed %s member's tokens are refused by a %s one", async (from, to) => {
  const [issuer, taker] = await startCluster([from, to]);
  const ids = await issue(issuer, 1);
  await agreed([issuer, taker]);
  await issuer.crash();
  await expect.poll(() => taker.run((db) => db.stats().links.open)).toBe(0);
  const attempt = taker.run(
    (db, [id]) => db.createExpiringSet('tokens', { ttl: 600_000 }).take(id, { timeout: 100 }),
    ids,
  );
  await expect(attempt).rejects.toMatchObject({ code: 'ISSUER_UNREACHABLE' });
});
