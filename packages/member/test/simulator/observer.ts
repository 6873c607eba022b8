import { FILLER, Rule } from './history.js';

/** A lifetime is rounded to whole milliseconds each time that it is sent or stored. */
const ROUNDING_MS = 5;
/** Timestamps are whole milliseconds, so writes that are closer than this may show in either order. */
const TIE_MS = 1;

const FOLLOWED = ['overwritten', 'churned', 'once', 'tokens', 'codes'];

/** Follows what one run shows, through its public API, and checks the rules that hold at every instant. */
export class Observer {
  /** The ids of the writes that it shows, and of those that it has shown and shows no more. */
  #shown = new Set();
  #gone = new Set();
  #run;
  #history;

  constructor(run, history) {
    this.#run = run;
    this.#history = history;
    run.member.store.watch((change) => this.#changed(change));
  }

  /** A restart must go on from what the disk held. */
  resumeFrom({ shown, gone }) {
    for (const id of shown) this.#shown.add(id);
    for (const id of gone) this.#gone.add(id);
    this.view();
  }

  /** Looks at every write, since no watcher hears of a sibling that loses. */
  view() {
    const siblings = new Map();
    for (const write of this.#history.writes.values()) {
      const { id, collection, key } = write;
      if (id === key) this.#see(write, this.#run[collection].has(key));
      else {
        if (!siblings.has(key)) siblings.set(key, this.#run.idsAt(collection, key));
        this.#see(write, siblings.get(key).includes(id));
      }
    }
    for (const ids of siblings.values()) this.#checkOrder(ids);
    return { shown: new Set(this.#shown), gone: new Set(this.#gone) };
  }

  /** The first of a key's siblings is the one that it shows. */
  #checkOrder(ids) {
    const { writes, wereClocksRight } = this.#history;
    if (!wereClocksRight || ids.length < 2) return;
    this.#history.count('siblings compared');
    const [first, ...others] = ids.map((id) => writes.get(id));
    const later = others.find(({ atMs }) => atMs > first.atMs + TIE_MS);
    if (later) this.#fail(Rule.laterShows, `shows ${first.id} over ${later.id}`);
  }

  #changed({ collection, type, key, value }) {
    const { writes, codes } = this.#history;
    if (value === FILLER || !FOLLOWED.includes(collection)) return;
    if (collection === 'codes') this.#codeChanged(codes.get(key), type);
    else if (writes.has(key)) this.#see(writes.get(key), type === 'set');
    else if (type === 'set') this.#see(writes.get(value), true);
    else if (collection === 'overwritten') this.#fail(Rule.neverMissing, `saw ${key} go`);
    if (collection === 'once' && type === 'set') this.#run.onArrival?.();
  }

  #see({ id, collection, key, mayBeGone }, isShown) {
    if (isShown) {
      if (this.#gone.has(id)) this.#fail(Rule.stayRemoved, `shows ${id} again`);
      this.#shown.add(id);
    } else if (this.#shown.delete(id)) {
      this.#gone.add(id);
      if (!mayBeGone) this.#fail(Rule.survive, `lost ${id}, which nobody removed`);
      if (collection === 'overwritten' && !this.#run.overwritten.has(key)) {
        this.#fail(Rule.neverMissing, `has nothing under ${key}`);
      }
    }
  }

  /** Its own wall clock may hide an entry. Nothing else may, until the lifetime is over. */
  #codeChanged(code, type) {
    if (type === 'set') code.seenBy.add(this.#run);
    if (type === 'set' || code.mayBeGone) return;
    const earlyMs = code.endsAtMs - this.#history.nowMs;
    if (earlyMs <= ROUNDING_MS) this.#history.count('entry expired');
    else if (this.#run.host.clock.now() >= code.expiresAt) this.#history.count('entry hidden');
    else this.#fail(Rule.notEarly, `lost ${code.id} with ${Math.round(earlyMs)} ms to live`);
  }

  #fail(rule, detail) {
    this.#history.fail(rule, `${this.#run.name} ${detail}`);
  }
}
