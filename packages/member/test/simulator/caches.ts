import { seededRandom } from '@uncorded/transport';
import { agree, simulate } from '../cluster.js';

const MAX_BYTES = 24 * 1024;
const KEYS = 12;
const TAGS = 3;
const STEPS = 500;

/**
 * Members cache the rows of a database that keeps changing, through cuts, pauses, crashes and
 * joins. Gives the first rule that was broken, or `undefined`.
 */
export async function simulateCaches(seed: number) {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random.fraction() * count);
  const pick = (items) => items[below(items.length)];
  const { network, members, start } = await simulate({ size: 3, seed, delayMs: [0, 30] });
  /** Each row's version. An invalidation follows each change. */
  const rows = Array(KEYS).fill(0);
  /** For each member, the least version of each row that it may show. */
  const floors = new Map();
  const violations = [];
  const open = (member) => {
    member.cache = member.createCache('rows', { maxBytes: MAX_BYTES });
    floors.set(member, Array(KEYS).fill(0));
    member.host.setClockOffset(below(7_200_000) - 3_600_000);
  };
  members.forEach(open);

  const tagOf = (key: number) => `tag${key % TAGS}`;
  const check = (key: number, value, floor: number) => {
    if (value && value.version < floor)
      violations.push(`no value shows after a flushed invalidation: row ${key}`);
  };

  function change(member, keys: number[], invalidate: () => void) {
    const versions = keys.map((key) => ++rows[key]);
    const tell = (it) => {
      const floor = floors.get(it);
      for (const [at, key] of keys.entries()) floor[key] = Math.max(floor[key], versions[at]);
    };
    invalidate();
    tell(member);
    const others = members.filter((it) => it !== member);
    const confirmed = (count) => count >= others.length && others.every(isSeenBy(member));
    const wereSeen = others.every(isSeenBy(member)) && member.members().length === members.length;
    member.flush({ peers: 'all' }).then(
      (count) => wereSeen && confirmed(count) && others.forEach(tell),
      () => {},
    );
  }
  const isSeenBy = (member) => (other) =>
    member.members().some((it) => it.id === other.id && it.status === 'alive');

  const all = rows.map((_, key) => key);
  const calls = [
    (member, key) => {
      const floor = floors.get(member)[key];
      const compute = () => {
        const value = { version: rows[key], padding: 'x'.repeat(below(600)) };
        return new Promise((done) => member.host.clock.after(below(900), () => done(value)));
      };
      const options = { tags: [tagOf(key)], ttl: pick([null, 500]), staleFor: pick([0, 5000]) };
      member.cache.fetch(`${key}`, compute, options).then(
        (value) => check(key, value, floor),
        (error) => violations.push(`no fetch fails: ${error.message}`),
      );
    },
    (member, key) => member.cache.set(`${key}`, { version: rows[key] }, { tags: [tagOf(key)] }),
    (member) => member.cache.set(`filler${below(1000)}`, 'x'.repeat(below(4000))),
    (member) => {
      for (let count = below(20); count > 0; count--) member.cache.delete(`filler${below(1000)}`);
    },
    (member, key) => change(member, [key], () => member.cache.delete(`${key}`)),
    (member, key) => {
      const tagged = all.filter((it) => tagOf(it) === tagOf(key));
      if (below(3) === 0) change(member, tagged, () => member.cache.invalidate(tagOf(key)));
    },
    (member) => below(15) === 0 && change(member, all, () => member.cache.clear()),
  ];
  const faults = [
    (member) => {
      const others = members.filter((it) => it !== member).map((it) => it.host);
      network.partition([member.host], below(2) ? others : others.slice(1));
    },
    () => network.heal(),
    (member) => network.pause(member.host, below(3000)),
    (member) => {
      network.heal();
      network.crash(member.host);
      members.splice(members.indexOf(member), 1);
      members.push(start({ seeds: members.map((it) => it.host.address) }));
      open(members.at(-1));
    },
  ];

  for (let step = 0; step < STEPS && violations.length === 0; step++) {
    const member = pick(members);
    if (below(60) === 0) pick(faults)(member);
    else pick([calls[0], ...calls])(member, below(KEYS));
    await network.run(pick([0, 5, 40, 150]));
    for (const it of members) {
      for (const key of all)
        if (below(4) === 0) check(key, it.cache.get(`${key}`), floors.get(it)[key]);
      if (it.cache.stats().bytes > MAX_BYTES) violations.push('a cache stays within its bound');
    }
  }
  network.heal();
  await network.run(5000);
  await network.until(agree(members), 120_000);
  // All have every invalidation that any of them has.
  for (const key of all) {
    const floor = Math.max(...members.map((it) => floors.get(it)[key]));
    for (const { cache } of members) check(key, cache.get(`${key}`), floor);
  }
  return violations[0];
}
