/** What a stop can cost the keys' time: an estimate is rounded, stored with a margin, and must pass a threshold. */
const LOSS_PER_FAULT_MS = 3000;
/** Wall clocks give whole milliseconds. */
const ROUNDING_MS = 5;

/** Keys that are written once with a ttl, and must last for just that long. */
export class Codes {
  issued = [];
  /** A majority of some seats had clocks that jumped, which is the one excuse for an early end. */
  haveMostClocksJumped = false;
  #world;
  #count = 0;

  constructor(world) {
    this.#world = world;
  }

  async issue(run, { ttl = this.#world.dice.pick([700, 2500, 300_000]), ...options }) {
    const { history } = this.#world;
    const code = { key: `code ${++this.#count}`, ttl, startMs: history.nowMs };
    await mapOf(run).set(code.key, true, { ...options, ttl });
    this.issued.push({ ...code, endMs: history.nowMs, group: run.group });
    return { value: code.key, ttl };
  }

  async redeem(run, { code = this.#world.dice.pick(this.issued), ...options }) {
    if (!code) return {};
    const { history, faultCount, silentMs, wasClockWrong } = this.#world;
    const ageMs = history.nowMs - code.endMs;
    const isValid = (await mapOf(run).get(code.key, options)) !== undefined;
    history.count(isValid ? 'code valid' : 'code expired');
    const detail = `${code.key}, with a ttl of ${code.ttl}, was ${Math.round(ageMs)} ms old`;
    const isYoung = history.nowMs - code.startMs < code.ttl - ROUNDING_MS;
    if (!isValid && isYoung && run.group === code.group && !this.haveMostClocksJumped)
      history.fail('no key expires early', detail);
    const lossMs = (faultCount + 1) * LOSS_PER_FAULT_MS + silentMs;
    if (isValid && ageMs > code.ttl + lossMs && !wasClockWrong)
      history.fail('no key outlives its ttl', detail);
    return { value: code.key, isValid };
  }
}

const mapOf = ({ member }) => member.createAtomicMap('codes');
