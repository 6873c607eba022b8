import { describe, expect, test } from 'vitest';
import {
  agreed,
  type Member,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';

// These functions run in a member's process.

/** Works in several lanes until it is stopped or refused, and keeps a ledger of what was acknowledged. */
function startWork(db, name: string) {
  const timeout = 30_000;
  const store = load('uncorded/express-session').sessionStore(db);
  const views = db.createCounters('views', { window: Infinity });
  const keys = db.createAtomicMap('keys');
  const ledger = { sessions: {}, views: 0, keys: {}, totals: [], failures: [] };
  globalThis.ledger = ledger;
  let serial = 0;

  // A job that is cut short leaves no entry, since either outcome would be right.
  const jobs = [
    async (id, isUndone) => {
      await store.set(id, { cookie: {}, userId: id });
      if (isUndone) await store.destroy(id);
      ledger.sessions[id] = isUndone ? null : id;
    },
    async (id, isUndone) => {
      await keys.set(id, id, { timeout });
      if (isUndone && (await keys.take(id, { timeout })) !== id) throw new Error(`${id} is lost`);
      ledger.keys[id] = isUndone ? null : id;
    },
    async () => ledger.totals.push((await keys.increment('total', 1, { timeout })).count),
    async () => {
      views.increment('home');
      ledger.views++;
    },
  ];
  const lane = async (job) => {
    for (let round = 0; !globalThis.isStopped; round++) {
      await job(`${name}/${++serial}`, round % 3 === 0);
      await load('node:timers/promises').setTimeout(2);
    }
  };
  const ended = (error) => {
    if (!globalThis.isClosing) ledger.failures.push(error.stack);
  };
  globalThis.lanes = Promise.all(jobs.map((job) => lane(job).catch(ended)));
}

/** The work goes on into the close, until it is refused. */
async function closeAmidWork(db) {
  globalThis.isClosing = true;
  await db.close();
  await lanes;
  return ledger;
}

async function stopWork() {
  globalThis.isStopped = true;
  await lanes;
  return ledger;
}

async function contentsOf(db, sessionIds: string[], keyIds: string[]) {
  const store = load('uncorded/express-session').sessionStore(db);
  const keys = db.createAtomicMap('keys');
  const timeout = 30_000;
  const read = async (ids, get) =>
    Object.fromEntries(await Promise.all(ids.map(async (id) => [id, (await get(id)) ?? null])));
  return {
    sessions: await read(sessionIds, async (id) => (await store.get(id))?.userId),
    keys: await read(keyIds, async (id) => (await keys.get(id, { timeout }))?.value),
    views: db.createCounters('views', { window: Infinity }).get('home').count,
    total: (await keys.get('total', { timeout })).value,
  };
}

describe.each(withAndWithoutSecret)('%s', (_, secret) => {
  test.each(['starts before', 'starts after'])(
    'an upgrade with no disks loses nothing, when the new process %s the old one closes',
    { timeout: 180_000 },
    async (order) => {
      const options = { ...secret, voters: 3 };
      const members = await startCluster(['released', 'released', 'released'], options);
      const ledgers = [];
      let workers = 0;

      async function putToWork(member: Member) {
        await expect.poll(() => member.run((db) => db.quorum().state)).toBe('available');
        await member.run(startWork, `worker-${++workers}`);
        const hasWorked = () =>
          ledger.failures.length > 0 ||
          [ledger.sessions, ledger.keys, ledger.totals].every((it) => Object.keys(it).length > 20);
        await expect.poll(() => member.run(hasWorked)).toBe(true);
      }
      async function start() {
        const join = members.map(({ address }) => address);
        members.push(await startVersion('current', { ...options, join }));
        return members.at(-1);
      }
      async function closeOldest() {
        const oldest = members.shift();
        ledgers.push(await oldest.run(closeAmidWork));
        await oldest.close();
      }

      await Promise.all(members.map(putToWork));
      for (let replaced = 0; replaced < 3; replaced++) {
        if (order === 'starts after') await closeOldest();
        await putToWork(await start());
        if (order === 'starts before') await closeOldest();
      }
      for (const { run } of members) ledgers.push(await run(stopWork));
      await agreed(members);

      const all = (name) => ledgers.map((ledger) => ledger[name]);
      const [sessions, keys] = ['sessions', 'keys'].map((it) => Object.assign({}, ...all(it)));
      const totals = all('totals').flat();
      expect(all('failures').flat()).toEqual([]);
      expect(new Set(totals).size, 'no two increments gave one count').toBe(totals.length);
      for (const { run } of members) {
        const { total, ...rest } = await run(contentsOf, Object.keys(sessions), Object.keys(keys));
        expect(rest).toEqual({ sessions, keys, views: all('views').reduce((a, b) => a + b) });
        // Each close may have left one increment without its answer.
        expect(total - totals.length).toBeOneOf([0, 1, 2, 3]);
      }
      for (const member of members) await member.close();
    },
  );
});
