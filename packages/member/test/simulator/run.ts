import { parseLinkAddresses } from '../../src/joining/addresses.js';
import { Member } from '../../src/member.js';
import { Counts } from './counts.js';
import { FILLER, Rule } from './history.js';
import { Messages } from './messages.js';
import { Observer } from './observer.js';
import { Online } from './presence.js';
import { Sessions } from './sessions.js';

const isLive = ({ status }) => status === 'alive' || status === 'suspect';

/** One run of a whole member on one machine, from its start until it crashes or has closed. */
export class Run {
  /** `up`, `left`, `closing` or `ended`. */
  state = 'up';
  hasLeft = false;
  pausedUntilMs = 0;
  closingSinceMs = Infinity;
  endedAtMs = Infinity;
  /** The ids that it has written, and those that it has replaced, removed or won, in order. */
  wrote = [];
  killed = [];
  /** What its changes of sessions and counts must make true of whoever has them. */
  claims = [];
  /** The calls that have not settled. */
  calls = new Set();
  /** How many it has been given to `perform`, and has not begun. */
  dueActions = 0;
  /** The id of each member that it has taken for dead, or seen leave, in order. */
  departures = [];
  /** Called when a key that is written once appears here. */
  onArrival;
  #history;
  #isLoaded = false;
  #storedAtEnd;

  constructor({ network, history, machines, limits }, machine) {
    this.name = `${machine.name}${++machine.starts}`;
    this.machine = machine;
    this.disk = machine.disk;
    this.host = network.host(machine.address);
    this.host.setClockOffset(machine.clockOffsetMs);
    this.#history = history;
    const { clock, random, datagram, link } = this.host;
    this.member = new Member({
      clock,
      random,
      limits,
      name: this.name,
      cluster: 'uncorded',
      seeds: machines.map(({ address }) => address),
      storage: this.disk?.open(clock, () => (this.#isLoaded ? this.observer.view() : undefined)),
      log: { info() {}, warn() {}, error: (fields, message) => this.#logged(fields, message) },
      openNetwork: () => ({ datagram, link }),
      parseAddresses: (addresses) => parseLinkAddresses(addresses, true),
    });
    this.overwritten = this.member.createMap('overwritten');
    this.churned = this.member.createMap('churned');
    this.once = this.member.createMap('once');
    this.tokens = this.member.createSet('tokens');
    this.codes = this.member.createExpiringSet('codes', { ttl: 1000 });
    this.sessions = new Sessions(this, history);
    this.counts = new Counts(this, history);
    this.messages = new Messages(this, history);
    this.online = new Online(this, history);
    this.observer = new Observer(this, history);
    this.member.on('member', (member) => isLive(member) || this.departures.push(member.id));
    this.#reportHandOvers();
    this.loaded = this.member.store.loaded.then(() => {
      if (this.disk) this.observer.resumeFrom(this.disk.view);
      this.#isLoaded = true;
      if (this.member.store.stats().replicasOwned > 1) this.note('claim used');
    });
  }

  get takesCalls() {
    return this.state === 'up' || this.state === 'left';
  }

  /** Whether what it confirmed has gone with it. */
  get isLost() {
    return this.disk ? this.disk.isLost : this.state === 'ended';
  }

  /** What it has made safe: the contents of its disk, or with no disk, of its memory. */
  held() {
    return (this.#storedAtEnd ?? this.disk?.view ?? this.observer.view()).shown;
  }

  /** The ids of the others that it takes for alive or suspect. */
  livePeers() {
    const peers = this.member.members().filter(({ name }) => name !== this.name);
    return peers.filter(isLive).map(({ id }) => id);
  }

  idsAt(collection, key) {
    const values = this[collection].siblings(key).map(({ value }) => value);
    return values.filter((value) => value !== FILLER);
  }

  /** What a write to that key replaces. While the disk loads, that includes what it will bring. */
  replaceableAt(collection, key) {
    const loading = this.#isLoaded ? [] : [...(this.disk?.view.shown ?? [])];
    const stored = loading.filter((id) => this.#history.writes.get(id).key === key);
    return [...this.idsAt(collection, key), ...stored];
  }

  claim(rule, what, holdsOn) {
    this.claims.push({ rule, fault: `lacks ${what}`, holdsOn });
  }

  /** Checks its sessions, indexes and counts, and gives what it shows of them. */
  look() {
    return { sessions: this.sessions.look(), counts: this.counts.look() };
  }

  note(event, detail) {
    this.#history.note(this.name, event, detail);
  }

  /** Runs `action` as the member's own program would: late if it is paused, never if it is gone. */
  perform(action) {
    this.dueActions++;
    this.host.clock.soon(() => {
      this.dueActions--;
      if (this.takesCalls) action();
    });
  }

  /** Follows a call, which must settle, and may reject only with one of `codes`. */
  async call(name, promise, codes, onResult = () => {}) {
    const call = { name };
    this.calls.add(call);
    try {
      onResult(await promise);
    } catch (error) {
      if (codes.includes(error.code)) this.note(`${name.split(' ')[0]} ${error.code}`, `(${name})`);
      else this.#history.fail(Rule.behave, `${name} on ${this.name} threw ${error.stack}`);
    }
    this.calls.delete(call);
  }

  /** Whether its disk holds that entry, and must still hold the right to grant it. */
  hasStoredClaimTo(id) {
    const { disk } = this;
    return !!disk && !disk.isLost && !disk.mayHaveHandedOver && this.held().has(id);
  }

  ended() {
    this.state = 'ended';
    this.endedAtMs = this.#history.nowMs;
    this.#storedAtEnd = this.disk?.view;
  }

  #reportHandOvers() {
    const { store } = this.member;
    const handOver = store.handOver.bind(store);
    store.handOver = async (timeoutMs, options) => {
      const { disk } = this;
      const hadHandedOver = disk?.mayHaveHandedOver;
      if (disk) disk.mayHaveHandedOver = true;
      const outcome = await handOver(timeoutMs, options);
      // The claim is dropped before a peer is asked, and a disk that fails cannot take it back.
      if (disk && outcome === 'kept' && !disk.isFailing) disk.mayHaveHandedOver = hadHandedOver;
      this.note(`hand-over ${outcome}`);
      return outcome;
    };
  }

  #logged({ code, err }, message) {
    if ((code ?? err?.code) === 'DISK_FULL' || code === 'CUT_OFF') return;
    // A pause can use up the time that `close` allows itself.
    if (err?.code === 'TIMEOUT' && this.pausedUntilMs > this.closingSinceMs) return;
    this.#history.fail(Rule.behave, `${this.name} logged "${message}" ${err?.stack ?? ''}`);
  }
}
