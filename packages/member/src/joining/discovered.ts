import type { Discovery } from '@uncorded/discovery';
import { messageOf } from '@uncorded/error';
import { parseAddress, type Timer } from '@uncorded/transport';
import type { MemberContext } from '../context.js';
import { addressesOn, DEFAULT_PORT } from './addresses.js';

/** How long to wait for peers from an emitter that cannot say when it has named them all. */
const FIRST_PEER_WAIT_MS = 5_000;
const OTHER_PEERS_WAIT_MS = 1_000;
const MAX_DISCOVERED = 1024;

export interface DiscoveredEvents {
  added(address: string): void;
  removed(address: string): void;
  answered(): void;
}

/** What a discovery emitter has said. It listens from the start, and may be read later. */
export class Discovered {
  events: DiscoveredEvents | undefined;
  readonly addresses = new Set<string>();
  readonly #context: MemberContext;
  readonly #emitter: Discovery;
  readonly #parse: (url: unknown) => string[];
  readonly #listeners: [event: string, listener: (argument: unknown) => void][];
  #wait: Timer | undefined;
  #isFailing = false;

  constructor(context: MemberContext, emitter: Discovery, parse: (url: unknown) => string[]) {
    this.#context = context;
    this.#emitter = emitter;
    this.#parse = parse;
    this.#listeners = [
      ['peer-added', (url) => this.#add(url)],
      ['peer-removed', (url) => this.#remove(url)],
      ['answer', () => this.events?.answered()],
      ['error', (error) => this.#failed(error)],
    ];
    for (const [event, listener] of this.#listeners) this.#emitter.on(event, listener);
    if (typeof this.#emitter.hasAnswered === 'boolean') {
      for (const url of this.#emitter.peers?.() ?? []) this.#add(url);
    } else {
      this.#waitFor(FIRST_PEER_WAIT_MS);
    }
  }

  /** A failed discovery counts as no answer, never as an empty list. */
  get hasAnswered(): boolean {
    // A list that lacks even this member is out of date.
    if (this.#context.waitsForSeeds && this.addresses.size === 0) return false;
    return this.#emitter.hasAnswered ?? (!this.#wait && !this.#isFailing);
  }

  close(): void {
    this.#wait?.cancel();
    for (const [event, listener] of this.#listeners) this.#emitter.removeListener(event, listener);
    // The application's emitter may go on, and an error with no listener would end the process.
    if (this.#emitter.listenerCount('error') === 0) this.#emitter.on('error', () => {});
  }

  #waitFor(delayMs: number): void {
    this.#wait?.cancel();
    this.#wait = this.#context.clock.after(delayMs, () => {
      this.#wait = undefined;
      this.events?.answered();
    });
  }

  #add(url: unknown): void {
    const addresses = this.#addressesOf(url);
    if (this.#wait && this.addresses.size === 0 && addresses.length > 0) {
      this.#waitFor(OTHER_PEERS_WAIT_MS);
    }
    for (const address of addresses) {
      if (this.addresses.size >= MAX_DISCOVERED) {
        this.#context.throttled.warn(
          'discovery',
          { limit: MAX_DISCOVERED },
          'discovery names too many peers',
        );
      } else if (!this.addresses.has(address)) {
        this.addresses.add(address);
        this.events?.added(address);
      }
    }
    if (addresses.length === 0 || !this.#isFailing) return;
    // Later, so that the rest of this answer is in first.
    this.#context.clock.soon(() => {
      this.#isFailing = false;
      this.events?.answered();
    });
  }

  #remove(url: unknown): void {
    for (const address of this.#addressesOf(url)) {
      if (this.addresses.delete(address)) this.events?.removed(address);
    }
  }

  #failed(error: unknown): void {
    // As with the built-in sources, an outage does not take back a list that was whole.
    if (!this.hasAnswered) this.#isFailing = true;
    // The error itself stands for the fields, as in the original Uncorded.
    const fields = typeof error === 'object' && error !== null ? error : { err: error };
    this.#context.log.error(fields, 'cluster discovery error');
  }

  /** Discovery always gives a port, so the default one, or the first of a range, stands for the range. */
  #addressesOf(url: unknown): string[] {
    const { ports } = this.#context;
    try {
      const addresses = this.#parse([url]);
      if (ports.length === 0) return addresses;
      const { host, port } = parseAddress(addresses[0]!);
      return port === DEFAULT_PORT || port === ports[0] ? addressesOn(host, ports) : addresses;
    } catch (error) {
      this.#context.throttled.warn(
        'discovery',
        { reason: messageOf(error) },
        'discovery named no valid address',
      );
      return [];
    }
  }
}
