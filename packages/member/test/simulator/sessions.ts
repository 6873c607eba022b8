import { converge } from './convergence.js';
import { Rule } from './history.js';

/** Far beyond any wrong clock, so that only a delete ends a session in the storm. */
const LONG_TTL_MS = 86_400_000;
/** Sets that are closer than this may win in either order. */
const TIE_MS = 3;
const KEYS = ['session-1', 'session-2', 'session-3', 'session-4', 'session-5'];
const USERS = ['ann', 'bob', 'cy'];
const BRIEF = { ttl: 1500, rememberDeletes: 5000 };
const indexes = { user: ({ user }) => user };

/** One run's session maps and indexes, and what it has shown of them. */
export class Sessions {
  #run;
  #history;
  /** By key: the values that it has shown, in order. */
  #shown = new Map(KEYS.map((key) => [key, []]));
  #deleted = new Set();

  constructor(run, history) {
    this.#run = run;
    this.#history = history;
    this.map = run.member.createSessionMap('sessions', { ttl: LONG_TTL_MS, indexes });
    this.brief = run.member.createSessionMap('brief', { ...BRIEF, indexes });
    this.profiles = run.member.createMap('profiles', { indexes });
    this.map.watch(({ key }) => this.#lookAt(key));
  }

  /** Checks the rules that hold at every instant, and gives what it shows. */
  look() {
    for (const map of [this.map, this.brief, this.profiles]) this.#checkIndex(map);
    return KEYS.map((key) => this.#lookAt(key));
  }

  #lookAt(key) {
    const value = this.map.get(key);
    const shown = this.#shown.get(key);
    const last = shown.at(-1);
    if (this.map.isDeleted(key)) this.#deleted.add(key);
    if (this.#deleted.has(key)) {
      if (value || !this.map.isDeleted(key)) this.#fail(Rule.stayDeleted, `has ${key} again`);
      return 'deleted';
    }
    if (last && !value) this.#fail(Rule.inUse, `lost ${key}, which nobody deleted`);
    if (!value || value.id === last?.id) return value;
    if (shown.some(({ id }) => id === value.id) || (last && isOlder(this.#history, value, last))) {
      this.#fail(Rule.touchKeepsValue, `went back from ${last.id} to ${value.id}`);
    }
    shown.push(value);
    return value;
  }

  #checkIndex(map) {
    const entries = [...map];
    for (const user of USERS) {
      const scanned = entries.filter(([, value]) => value.user === user).map(([key]) => key);
      const [found, expected] = [map.keysBy('user', user), scanned].map((it) => `${it.sort()}`);
      if (found !== expected) this.#fail(Rule.index, `finds [${found}], not [${expected}]`);
    }
  }

  #fail(rule, detail) {
    this.#history.fail(rule, `${this.#run.name} ${detail}`);
  }
}

export const sessionOperations = {
  save(world, run) {
    const key = world.dice.pick(KEYS);
    const value = newValue(world);
    const isSaved = run.sessions.map.set(key, value);
    run.note(isSaved ? 'save' : 'save refused', `${key} = ${value.id}`);
    if (!isSaved) return;
    run.claim(Rule.touchKeepsValue, `${value.id} or a later value`, ({ sessions: { map } }) => {
      return map.isDeleted(key) || (map.has(key) && !isOlder(world.history, map.get(key), value));
    });
  },

  /** Each asks for enough more that it must write. */
  touch({ dice, history }, run) {
    const { map } = run.sessions;
    const key = dice.pick(KEYS);
    const before = map.get(key);
    const ttl = before && Math.round(1.25 * (map.expiresAt(key) - run.host.clock.now()));
    run.note(before ? 'touch' : 'touch of nothing', key);
    if (map.touch(key, { ttl }) !== Boolean(before) || map.get(key)?.id !== before?.id) {
      history.fail(Rule.touchKeepsValue, `a touch on ${run.name} changed ${key}`);
    }
  },

  logOut({ dice }, run) {
    const { map } = run.sessions;
    const user = dice.chance(0.5) && dice.pick(USERS);
    const keys = user ? map.keysBy('user', user) : [dice.pick(KEYS)];
    run.note(user ? 'log out everywhere' : 'log out', `[${keys}]`);
    if (user) map.deleteBy('user', user);
    else map.delete(keys[0]);
    for (const key of keys) {
      run.claim(Rule.stayDeleted, `the delete of ${key}`, (it) => it.sessions.map.isDeleted(key));
    }
  },

  /** Siblings that expire at different times move a key between terms, with no write. */
  editProfile(world, run) {
    const { dice } = world;
    const key = dice.pick(['profile-1', 'profile-2']);
    run.note('edit profile', key);
    run.sessions.profiles.set(key, newValue(world), { ttl: dice.pick([300, 2000, 600_000]) });
  },
};

/** One member is cut off for longer than a session lives, and goes on touching. */
export async function sessionsAcrossACut(world) {
  const { dice, history, network } = world;
  const [user, ...others] = world.running;
  const near = user.sessions.brief;
  const far = others[0].sessions.brief;
  const [first, second] = [newValue(world), newValue(world)];
  const isLong = dice.chance(0.5);
  const used = isLong ? ['kept'] : ['kept', 'replaced'];
  for (const key of [...used, 'shortened']) near.set(key, first);
  await network.until(() => others.every(({ sessions }) => sessions.brief.has('shortened')));

  network.partition(
    [user.machine],
    others.map(({ machine }) => machine),
  );
  // A link that lasts would deliver all that was written, in order, once the cut heals.
  for (const { machine } of others) network.resetLinks(user.machine, machine);
  if (!isLong) {
    near.touch('shortened', { ttl: LONG_TTL_MS });
    await network.run(2 * TIE_MS);
    far.set('replaced', second);
    far.set('shortened', second, { ttl: 100 });
  }
  let isInUse = true;
  const use = () => {
    if (!isInUse) return;
    const lost = used.find((key) => !near.touch(key));
    if (lost) history.fail(Rule.inUse, `${user.name} lost ${lost}`);
    world.after(BRIEF.ttl / 3, use);
  };
  use();
  await network.run(isLong ? BRIEF.rememberDeletes + 1000 : BRIEF.ttl + 200);
  network.heal();
  await converge(world);
  isInUse = false;

  for (const { name, sessions } of world.running) {
    const lost = used.find((key) => !sessions.brief.has(key));
    if (lost) history.fail(Rule.inUse, `${name} lacks ${lost}`);
    if (['replaced', 'shortened'].some((key) => sessions.brief.get(key)?.id === first.id)) {
      history.fail(Rule.touchKeepsValue, `${name} shows a value that was replaced`);
    }
  }
}

function newValue({ dice, history }) {
  return { id: history.newId('value'), user: dice.pick(USERS), atMs: history.nowMs };
}

const isOlder = ({ wereClocksRight }, a, b) => wereClocksRight && a.atMs < b.atMs - TIE_MS;
