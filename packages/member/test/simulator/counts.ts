import { Rule } from './history.js';

const KEYS = ['count-1', 'count-2'];
/** A key's nth increment is ±5ⁿ. So a count spells out which are in it, and any that is in it twice. */
const BASE = 5;
const MAX_INCREMENTS = 22;

/** One run's counters, and the increments that it has shown. */
export class Counts {
  #run;
  #history;
  #shown = new Set();
  #gone = new Set();

  constructor(run, history) {
    this.#run = run;
    this.#history = history;
    this.counters = run.member.createCounters('counts', { window: Infinity });
  }

  /** Checks the rules that hold at every instant, and gives what it shows. */
  look() {
    const now = new Set(KEYS.flatMap((key) => this.incrementsIn(key)));
    for (const increment of now) {
      if (this.#gone.has(increment)) this.#fail(`counts ${increment.id} again after its reset`);
    }
    for (const increment of this.#shown) {
      if (now.has(increment)) continue;
      if (!increment.mayBeGone) this.#fail(`lost ${increment.id}, which no reset had seen`);
      this.#gone.add(increment);
    }
    this.#shown = now;
    return KEYS.map((key) => this.counters.get(key).count);
  }

  incrementsIn(key) {
    const { count } = this.counters.get(key);
    let rest = count;
    const found = [];
    for (const increment of incrementsOf(this.#history, key).toReversed()) {
      if (Math.round(rest / increment.by) !== 1) continue;
      found.push(increment);
      rest -= increment.by;
    }
    if (rest !== 0) this.#fail(`has ${count} under ${key}, which is no sum of its increments`);
    return found;
  }

  #fail(detail) {
    this.#history.fail(Rule.exactSum, `${this.#run.name} ${detail}`);
  }
}

export const countOperations = {
  increment({ dice, history }, run) {
    const key = dice.pick(KEYS);
    for (let times = dice.pick([1, 1, 2]); times > 0; times--) {
      const { length } = incrementsOf(history, key);
      if (length === MAX_INCREMENTS) return;
      const by = dice.pick([1, 1, -1]) * BASE ** length;
      const increment = { id: history.newId('increment'), key, by, mayBeGone: false };
      history.increments.push(increment);
      run.note('increment', `${key} by ${by}, ${increment.id}`);
      run.counts.counters.increment(key, by);
      run.claim(Rule.exactSum, increment.id, ({ counts }) => {
        return increment.mayBeGone || counts.incrementsIn(key).includes(increment);
      });
    }
  },

  resetCount({ dice }, run) {
    const key = dice.pick(KEYS);
    const seen = run.counts.incrementsIn(key);
    run.note('reset', `${key} [${seen.map(({ id }) => id)}]`);
    for (const increment of seen) increment.mayBeGone = true;
    run.counts.counters.reset(key);
    run.claim(Rule.exactSum, `a reset of ${key}`, ({ counts }) => {
      return !counts.incrementsIn(key).some((increment) => seen.includes(increment));
    });
  },
};

const incrementsOf = ({ increments }, key) => increments.filter((it) => it.key === key);
