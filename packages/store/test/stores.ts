import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { createStore } from '../src/index.js';

/** One direction of a channel. Frames take a millisecond, and a test may hold them back. */
class Wire {
  sent = [];
  inFlight = [];
  isHeld = false;
  isOpen = true;
  caughtUp = [];
  closedWith;
  /** Returns false for a frame that is to be lost, which no real link does. */
  filter = (_frame) => true;

  constructor(clock, window, delayMs) {
    this.delayMs = delayMs;
    this.clock = clock;
    this.window = window;
  }

  get bytes() {
    return this.sent.reduce((sum, frame) => sum + frame.length, 0);
  }

  channel(id) {
    return {
      id,
      send: (frame) => {
        this.sent.push(frame);
        if (this.filter(frame)) this.inFlight.push(frame);
        this.clock.after(this.delayMs, () => this.isHeld || this.deliver(1));
        return this.inFlight.length < this.window;
      },
      close: (reason) => {
        this.closedWith = reason;
      },
      caughtUp: (peerIsReady) => this.caughtUp.push(peerIsReady),
    };
  }

  deliver(count = Infinity) {
    for (const frame of this.inFlight.splice(0, count))
      if (this.isOpen) this.receiver.receive(frame);
    if (this.isOpen && this.inFlight.length === 0) this.sender.drained();
  }

  release() {
    this.isHeld = false;
    this.deliver();
  }
}

/** Stores on simulated time, joined by channels that the test controls. */
export function simulateStores({
  size = 2,
  seed = 1,
  linked = true,
  window = 4,
  delayMs = 1,
  ...options
} = {}) {
  const network = new SimulatedNetwork({ seed });
  const { clock } = network.host();
  const hosts = new Map();

  /** With a `disk`, the store has that for its storage. */
  function start({ disk = undefined, ...more } = {}) {
    const host = network.host();
    if (disk) more.storage = disk.open(host.clock);
    const store = createStore({ clock: host.clock, random: host.random, ...options, ...more });
    hosts.set(store, host);
    return store;
  }

  function link(a, b) {
    const there = new Wire(clock, window, delayMs);
    const back = new Wire(clock, window, delayMs);
    there.sender = back.receiver = a.connect(there.channel(hosts.get(b).address));
    back.sender = there.receiver = b.connect(back.channel(hosts.get(a).address));
    const cut = () => {
      for (const wire of [there, back]) {
        wire.isOpen = false;
        wire.sender.close();
      }
    };
    return { there, back, cut };
  }

  const stores = Array.from({ length: size }, () => start());
  const links = linked
    ? stores.flatMap((a, index) => stores.slice(index + 1).map((b) => link(a, b)))
    : [];
  const agree = (...some) => new Set(some.map((store) => store.stats().stateHash)).size === 1;
  const converge = (...some) =>
    network.until(() => agree(...(some.length > 0 ? some : stores)), 60_000);
  return { network, stores, links, start, link, converge, hostOf: (store) => hosts.get(store) };
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It did not throw.');
}
