import { expect } from 'vitest';
import type { Member } from '../../support/versions.js';

/** Adds tokens on a member, and gives their ids. */
export const issue = (issuer: Member, count: number) =>
  issuer.run((db, count) => {
    const tokens = db.createExpiringSet('tokens', { ttl: 600_000 });
    return Array.from({ length: count }, (_, n) => tokens.add(n).id);
  }, count);

/** Each taker tries for every id at once. Gives an id once for each win, and for each doubt. */
export async function race(takers: Member[], ids: string[]) {
  const results = await Promise.all(
    takers.map((taker) =>
      taker.run(async (db, ids) => {
        const tokens = db.createExpiringSet('tokens', { ttl: 600_000 });
        const [won, inDoubt] = [[], []];
        const takeOne = async (id) => {
          try {
            if (await tokens.take(id, { timeout: 10_000 })) won.push(id);
          } catch (error) {
            if (error.code !== 'ISSUER_UNREACHABLE') throw error;
            inDoubt.push(id);
          }
        };
        await Promise.all(ids.map(takeOne));
        return { won, inDoubt };
      }, ids),
    ),
  );
  return {
    won: results.flatMap(({ won }) => won).sort(),
    inDoubt: results.flatMap(({ inDoubt }) => inDoubt),
  };
}

/** A race in which every take must be answered. Gives the ids won, sorted, once for each win. */
export async function take(takers: Member[], ids: string[]) {
  const { won, inDoubt } = await race(takers, ids);
  expect(inDoubt).toEqual([]);
  return won;
}
