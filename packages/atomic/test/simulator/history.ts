/** What happened in one simulation: its calls, a trace for people, and the first rule that was broken. */
export class History {
  calls = [];
  trace = [];
  tally = {};
  violation;
  #network;
  /** Orders the starts and ends of calls, since many share a simulated instant. */
  #order = 0;

  constructor(network, plot) {
    this.plot = plot;
    this.#network = network;
  }

  get nowMs() {
    return this.#network.elapsedMs;
  }

  count(event) {
    this.tally[event] = (this.tally[event] ?? 0) + 1;
  }

  note(who, event, detail = '') {
    this.count(event);
    this.trace.push(`${this.nowMs.toFixed(1).padStart(9)} ${who.padEnd(3)} ${event} ${detail}`);
  }

  fail(rule, detail) {
    this.note('', 'BROKEN', `${rule}: ${detail}`);
    this.violation ??= `${rule}: ${detail}`;
  }

  /** A call stays `unknown` if its process ends first. */
  begin(fields) {
    const call = { ...fields, start: this.#order++, startMs: this.nowMs, outcome: 'unknown' };
    this.calls.push(call);
    return call;
  }

  end(call, fields) {
    Object.assign(call, fields, { end: this.#order++, endMs: this.nowMs });
    const { member, f, key, expected, value, outcome, result, code } = call;
    const detail = JSON.stringify({ key, expected, value, result, code });
    this.note(member, `${f} ${outcome}`, `${detail} since ${call.startMs.toFixed(1)}`);
  }

  /** A line for each call. `start` and `end` give the order of all starts and ends. */
  toJsonLines(seed) {
    return this.calls.map((call) => `${JSON.stringify({ seed, ...call })}\n`).join('');
  }
}
