import type { Member } from '../../support/versions.js';

/** Adds tokens on a member, and gives their ids. */
export const issue = (issuer: Member, count: number) =>
  issuer.run((db, count) => {
    const tokens = db.createExpiringSet('tokens', { ttl: 600_000 });
    return Array.from({ length: count }, (_, n) => tokens.add(n).id);
  }, count);

/** Each taker tries for every id at once. Gives the ids won, sorted, once for each win. */
export async function take(takers: Member[], ids: string[]) {
  const wins = takers.map((taker) =>
    taker.run(async (db, ids) => {
      const tokens = db.createExpiringSet('tokens', { ttl: 600_000 });
      const entries = await Promise.all(ids.map((id) => tokens.take(id, { timeout: 10_000 })));
      return entries.flatMap((entry) => (entry ? [entry.id] : []));
    }, ids),
  );
  return (await Promise.all(wins)).flat().sort();
}
