import { isDeepStrictEqual } from 'node:util';
import { LOOK_EVERY_MS } from './convergence.js';
import { Rule } from './history.js';

const KEYS = ['ann', 'bob', 'eve'];
const SETTLING_LIMIT_MS = 90_000;

/** What one run tracks, and what its watcher has been told. */
export class Online {
  tracked = [];
  #run;
  #presence;
  #told = new Map();

  constructor(run, history) {
    this.#run = run;
    this.#presence = run.member.createPresence('online');
    this.#presence.watch(({ type, key, entries }) => {
      if ((type === 'join') === this.#told.has(key))
        history.fail(Rule.presence, `${run.name} heard of ${key}'s ${type} out of turn`);
      if (type === 'leave') this.#told.delete(key);
      else this.#told.set(key, entries);
    });
  }

  /** Tracks, updates or leaves. */
  change(dice) {
    const value = dice.between(1, 1_000_000);
    const old = dice.chance(0.5) && dice.pick(this.tracked);
    if (!old) {
      const key = dice.pick(KEYS);
      this.tracked.push({ key, value, handle: this.#presence.track(key, value) });
      this.#run.note('track', `${key} = ${value}`);
    } else if (dice.chance(0.3)) {
      old.value = value;
      old.handle.update(value);
      this.#run.note('update presence', `${old.key} = ${value}`);
    } else {
      this.tracked.splice(this.tracked.indexOf(old), 1);
      old.handle.leave();
      this.#run.note('untrack', `${old.key} = ${old.value}`);
    }
  }

  shows(expected) {
    const shown = new Map(
      Array.from(this.#presence.keys(), (key) => [key, this.#presence.get(key)]),
    );
    return isDeepStrictEqual(shown, expected) && isDeepStrictEqual(this.#told, expected);
  }
}

/** Once all is calm. The last member to crash may not have been declared dead yet. */
export async function checkPresence({ network, history, running }) {
  const expected = new Map();
  for (const { member, online } of running.toSorted((a, b) =>
    a.member.id < b.member.id ? -1 : 1,
  )) {
    for (const { key, value } of online.tracked) {
      expected.set(key, [...(expected.get(key) ?? []), { value, member: member.id }]);
    }
  }
  for (let waitedMs = 0; ; waitedMs += LOOK_EVERY_MS) {
    const odd = running.find(({ online }) => !online.shows(expected));
    if (!odd) return;
    if (waitedMs >= SETTLING_LIMIT_MS) return history.fail(Rule.presence, `${odd.name} differs`);
    await network.run(LOOK_EVERY_MS);
  }
}
