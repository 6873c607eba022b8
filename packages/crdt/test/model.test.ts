import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { seeded, upTo } from './support/random.js';
import { stateOf, TYPES, viaJson } from './support/types.js';

/** Keeps every operation for ever, and works each read out from them. */
class Model {
  readonly operations = new Set();
  constructor(readonly type: string) {}

  change(kind, key, value, replica, now) {
    const replaces = this.#live(key);
    const [last] = replaces;
    const isRaised = last?.replica !== replica && last?.ts < now + 10;
    const ts = Math.max(now, (last?.ts ?? 0) + (isRaised ? 1 : 0));
    const operation = { kind, key, value, replica, ts, replaces };
    // What a two-phase set says of a removed id is that it is removed.
    if (this.#isRemoved(key)) operation.kind = 'delete';
    this.operations.add(operation);
    return operation;
  }

  read(key) {
    const siblings = this.#live(key).map(({ value, ts }) => ({ value, ts }));
    const has = siblings.length > 0;
    if (this.type === 'ORSet') return { has };
    const value = siblings[0]?.value;
    if (this.type === 'ORMap') return { has, value, siblings };
    return { has, value, removed: this.#isRemoved(key) };
  }

  #under(key) {
    return [...this.operations].filter((operation) => operation.key === key);
  }

  #isRemoved(key) {
    return this.type === 'TwoPhaseSet' && this.#under(key).some(({ kind }) => kind === 'delete');
  }

  #live(key) {
    if (this.#isRemoved(key)) return [];
    const all = this.#under(key);
    const replaced = new Set(all.flatMap(({ replaces }) => replaces));
    return all
      .filter((operation) => operation.kind === 'put' && !replaced.has(operation))
      .sort((a, b) => b.ts - a.ts || b.replica.localeCompare(a.replica) || b.value - a.value);
  }
}

const KEYS = upTo(8).map((index) => `key${index}`);

describe.each(TYPES)('$name', ({ name, create, put, read }) => {
  const readAll = (crdt) => KEYS.map((key) => read(crdt, key));

  function check({ crdt, model }) {
    expect(readAll(crdt)).toEqual(KEYS.map((key) => model.read(key)));
    const present = KEYS.filter((key) => model.read(key).has);
    expect([crdt.size, [...crdt.keys()].sort()]).toEqual([present.length, present]);
  }

  function deliver(peer, delta, operations) {
    const before = readAll(peer.crdt);
    const changed = peer.crdt.merge(viaJson(delta));
    for (const operation of operations) peer.model.operations.add(operation);
    check(peer);
    const after = readAll(peer.crdt);
    expect(changed.sort()).toEqual(KEYS.filter((_, n) => !isDeepStrictEqual(before[n], after[n])));
  }

  const heal = (to, from) =>
    deliver(to, from.crdt.delta(viaJson(to.crdt.summary())), from.model.operations);

  test.each(upTo(20))('agrees with a naive model on a bad network, seed %i', (seed) => {
    const random = seeded(seed);
    let now = 0;
    const peers = ['a', 'b', 'c', 'd'].map((replica) => ({
      crdt: create({ replica, now: () => now }),
      model: new Model(name),
    }));
    const sent = [];

    for (let step = 0; step < 250; step++) {
      const peer = random.pick(peers);
      const roll = random.below(100);
      now = random.below(10);
      if (roll < 40 || sent.length === 0) {
        const kind = roll < (name === 'TwoPhaseSet' ? 2 : 12) ? 'delete' : 'put';
        const key = random.pick(KEYS);
        const delta = kind === 'put' ? put(peer.crdt, key, step) : peer.crdt.delete(key);
        sent.push([delta, [peer.model.change(kind, key, step, peer.crdt.replica, now)]]);
        check(peer);
      } else if (roll < 97) {
        // Any delta to any peer: some come twice, some late and some never.
        deliver(peer, ...random.pick(sent));
      } else {
        heal(peer, random.pick(peers));
      }
    }

    const [hub, ...others] = peers;
    for (const peer of others) heal(hub, peer);
    for (const peer of others) {
      heal(peer, hub);
      expect(stateOf(peer.crdt)).toEqual(stateOf(hub.crdt));
      expect(hub.crdt.delta(peer.crdt.summary()).replicas).toEqual([]);
    }
  });
});
