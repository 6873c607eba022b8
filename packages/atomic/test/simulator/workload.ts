import { watchKeys } from './copies.js';
import { KEYS, LEASE, MAP, REGISTERS } from './names.js';

const LEASE_TTL_MS = 1500;
/** A few of these make the log long enough to be compacted. */
const BALLAST = 'b'.repeat(100_000);
const MIX = {
  ...{ get: 6, set: 3, setIfAbsent: 2, compareAndSet: 2, take: 1, delete: 1, increment: 3 },
  ...{ waitFor: 1, updateMany: 1, issue: 1, redeem: 2, acquireLease: 3, flush: 2, sync: 3 },
};
const KEYLESS = ['updateMany', 'issue', 'redeem', 'acquireLease', 'flush', 'sync'];
/** These may also end in `TIMEOUT`. */
const TIMING_OUT = ['flush', 'updateMany'];
/** The errors that a call may end with, and what each says of it. */
const OUTCOMES = {
  NO_QUORUM: 'failed',
  CUT_OFF: 'failed',
  CLOSED: 'failed',
  LEASE_ENDED: 'failed',
  OUTCOME_UNKNOWN: 'unknown',
};

/** The application: calls from every member, and the rules that can be checked as each ends. */
export class Workload {
  isStopped = false;
  /** Every local key that a majority has confirmed. */
  confirmed = [];
  #world;
  #history;
  #serial = 0;
  #ballastLeft;
  #grants = [];
  #releasedMs = 0;
  /** Each group's name, with each count that `updateMany` has reached in it. */
  #pairs = new Set();

  constructor(world) {
    this.#world = world;
    this.#history = world.history;
    this.#ballastLeft = world.hasBallast ? 30 : 0;
  }

  start(run) {
    const { dice, plot } = this.#world;
    const { member, host } = run;
    Object.assign(run, { keys: member.createAtomicMap(MAP), local: member.createMap('local') });
    Object.assign(run, { pending: new Set(), seen: {} });
    watchKeys(run, this.#history);
    const next = () => {
      if (this.isStopped || run.state === 'closing') return;
      host.clock.after(dice.pick([2, 20, 300, 1000]), next);
      if (run.pending.size >= 3) return;
      this.call(run, dice.weighted(MIX), { timeout: plot.isWild ? dice.pick([300, 2000]) : 5000 });
      if (this.#ballastLeft > 0 && run.group) this.#addBallast(run);
    };
    host.clock.after(dice.between(1, 300), next);
  }

  /** Begins a call, and gives its record. */
  call(run, f, options, key = this.#keyFor(f)) {
    const groups = run.group ? [run.group.name] : [];
    const call = this.#history.begin({ member: run.name, f, key, groups });
    const end = (fields) => {
      run.pending.delete(call);
      this.#history.end(call, fields);
    };
    run.pending.add(call);
    this.#perform(run, call, options).then(
      (result) => end({ outcome: 'ok', result, groups: [run.group?.name] }),
      ({ code, stack }) => {
        const outcome = TIMING_OUT.includes(f) && code === 'TIMEOUT' ? 'unknown' : OUTCOMES[code];
        if (!outcome) this.#history.fail('only documented errors', `${run.name} ${f}: ${stack}`);
        end({ outcome, code });
      },
    );
    return call;
  }

  #keyFor(f) {
    if (KEYLESS.includes(f)) return undefined;
    return f === 'increment' ? 'count' : this.#world.dice.pick(f === 'get' ? KEYS : REGISTERS);
  }

  async #perform(run, call, options) {
    const { keys } = run;
    const { f, key } = call;
    const seen = run.seen[key];
    const see = ({ value, version, won } = {}) => {
      run.seen[key] = { value, version };
      return { won, value, version };
    };
    const fresh = () => (call.value = `v${++this.#serial}`);
    if (f === 'compareAndSet' || f === 'delete') call.expected = seen?.value;
    switch (f) {
      case 'get':
        return see(await keys.get(key, options));
      case 'waitFor':
        return see(await keys.waitFor(key, { timeout: 300 }));
      case 'set':
        return see({ value: fresh(), ...(await keys.set(key, call.value, options)) });
      case 'setIfAbsent':
        return see(await keys.setIfAbsent(key, fresh(), options));
      case 'compareAndSet':
        return see(await keys.compareAndSet(key, seen?.version, fresh(), options));
      case 'take':
        return { value: await keys.take(key, options) };
      case 'delete':
        return { deleted: await keys.delete(key, { ...options, version: seen?.version }) };
      case 'increment':
        call.value = 1;
        return { count: (await keys.increment(key, 1, options)).count };
      case 'updateMany':
        return this.#updatePair(run, options);
      case 'issue':
      case 'redeem':
        return this.#world.codes[f](run, options);
      case 'setLarge':
        return keys.set(key, key.padEnd(options.bytes), { timeout: options.timeout });
      case 'takeLarge':
        if ((await keys.take(key, { timeout: options.timeout })) !== key.padEnd(options.bytes))
          this.#history.fail('large values arrive', `${key} did not`);
        return {};
      case 'acquireLease':
        return this.#acquire(run, options);
      case 'flush':
        return this.#flush(run, fresh(), options);
      default:
        return this.#sync(run, options);
    }
  }

  async #updatePair(run, options) {
    const fail = (detail) => this.#history.fail('updateMany takes one instant', detail);
    const addOne = ([left = 0, right = 0]) => {
      if (left !== right) fail(`${run.name} read ${left} and ${right}`);
      return [left + 1, right + 1];
    };
    const [count] = await run.keys.updateMany(['left', 'right'], addOne, options);
    const key = `${run.group?.name} ${count}`;
    if (this.#pairs.has(key)) fail(`two calls reached ${count}`);
    this.#pairs.add(key);
    return { count };
  }

  async #acquire(run, options) {
    const wait = this.isStopped ? 0 : this.#world.dice.pick([0, 0, 400, 2000]);
    const askedMs = this.#history.nowMs;
    const lease = await run.member.acquireLease(LEASE, { ...options, wait, ttl: LEASE_TTL_MS });
    if (!lease) return {};
    if (wait > 0 && this.#releasedMs > askedMs) this.#history.count('lease granted after a wait');
    const grant = { run, lease, group: run.group };
    for (const earlier of this.#grants) this.#compareGrants(earlier, grant);
    this.#grants.push(grant);
    this.#history.count('lease granted');
    run.host.clock.after(this.#world.dice.pick([10, 300, 2500]), () => {
      if (lease.held) this.#releasedMs = this.#history.nowMs;
      lease.release();
    });
    return { fence: lease.fence };
  }

  #compareGrants(earlier, { run, lease, group }) {
    const isSame = earlier.group === group;
    // If the old majority was only cut off, both groups serve.
    const isHeir =
      earlier.group === group.ancestor && earlier.group.rules.lastCommitMs < group.foundedMs;
    const isWaitedFor = isSame || (isHeir && group.survivors.includes(earlier.run));
    if (isWaitedFor && earlier.run.state !== 'ended' && earlier.lease.held)
      this.#history.fail('one holder of a lease', `${earlier.run.name} and ${run.name} hold it`);
    const mustGrow = isSame || (isHeir && !this.#world.wasClockWrong);
    if (mustGrow && lease.fence <= earlier.lease.fence)
      this.#history.fail('fences grow', `${lease.fence} came after ${earlier.lease.fence}`);
  }

  async #flush(run, key, options) {
    run.local.set(key, true);
    await run.member.flush({ ...options, peers: 'majority' });
    // It also waits for its own disk, so only a group that it was in throughout has surely confirmed.
    const { group } = run;
    const isSure = [...run.pending].find((call) => call.value === key).groups.length === 1;
    if (isSure) this.confirmed.push({ key, group, atMs: this.#history.nowMs });
    return {};
  }

  async #sync(run, options) {
    const maxAge = this.#world.dice.pick([0, 0, 0, 500]);
    const dueMs = this.#history.nowMs - maxAge;
    await run.member.sync({ ...options, maxAge });
    const missing = this.confirmed.find(
      ({ key, group, atMs }) => group === run.group && atMs < dueMs && !run.local.has(key),
    );
    if (missing)
      this.#history.fail('sync shows what was flushed', `${run.name} lacks ${missing.key}`);
    return {};
  }

  #addBallast({ keys }) {
    this.#ballastLeft--;
    keys.set('ballast', BALLAST).catch(() => {});
  }
}
