import { codeOf, messageOf } from '@uncorded/error';
import type { Timer } from '@uncorded/transport';
import * as z from 'zod';
import type { MemberContext } from '../context.js';

const NOTE = 'peers';
/** One that answers is enough to find the rest, so a larger cluster need not fit. */
const MAX_KNOWN_PEERS = 128;
const FORGET_AFTER_MS = 60 * 60_000;
const AGEING_STEP_MS = 60_000;

const noteSchema = z.object({
  hasLeft: z.boolean(),
  peers: z.array(z.object({ address: z.string().min(1), goneMs: z.number().nonnegative() })),
});

/**
 * The addresses of peers, kept in the storage so that a restart needs no seed. A departed peer
 * ages only while this member runs and has another: without one, it may be the only way to rejoin.
 */
export class KnownPeers {
  readonly #context: MemberContext;
  readonly #onForgotten: (address: string) => void;
  /** How long each has been gone. Those that went first come first. */
  readonly #goneMs = new Map<string, number>();
  #live: ReadonlySet<string> = new Set();
  #hasLeft = false;
  #ageing: Timer | undefined;

  /** The store must have loaded. */
  constructor(context: MemberContext, onForgotten: (address: string) => void) {
    this.#context = context;
    this.#onForgotten = onForgotten;
    const note = noteSchema.safeParse(context.store.getNote(NOTE)).data;
    if (!note) return;
    this.#hasLeft = note.hasLeft;
    for (const { address, goneMs } of note.peers.slice(-MAX_KNOWN_PEERS)) {
      this.#goneMs.set(address, goneMs);
    }
  }

  /** It left its cluster on purpose, in this run or an earlier one, and has had no peer since. */
  get hasLeft(): boolean {
    return this.#hasLeft;
  }

  addresses(): string[] {
    return [...this.#goneMs.keys()];
  }

  setLive(addresses: readonly string[]): void {
    const live = new Set(addresses);
    if (live.size === this.#live.size && addresses.every((it) => this.#live.has(it))) return;
    this.#live = live;
    this.#hasLeft &&= live.size === 0;
    for (const address of live) {
      this.#goneMs.delete(address);
      this.#goneMs.set(address, 0);
    }
    for (const address of this.addresses().slice(0, -MAX_KNOWN_PEERS)) this.#drop(address);
    this.#changed();
  }

  forget(address: string): void {
    this.#drop(address);
    this.#changed();
  }

  leave(): void {
    for (const address of this.addresses()) this.#drop(address);
    this.#live = new Set();
    this.#hasLeft = true;
    this.#changed();
  }

  stopAgeing(): void {
    this.#ageing?.cancel();
    this.#ageing = undefined;
  }

  #drop(address: string): void {
    if (this.#goneMs.delete(address)) this.#onForgotten(address);
  }

  #age(): void {
    this.#ageing = undefined;
    for (const [address, goneMs] of this.#goneMs) {
      if (this.#live.has(address)) continue;
      if (goneMs >= FORGET_AFTER_MS) this.#drop(address);
      else this.#goneMs.set(address, goneMs + AGEING_STEP_MS);
    }
    this.#changed();
  }

  #changed(): void {
    const { clock, store, throttled } = this.#context;
    if (this.#live.size > 0 && this.#goneMs.size > this.#live.size) {
      this.#ageing ??= clock.after(AGEING_STEP_MS, () => this.#age());
    } else {
      this.stopAgeing();
    }
    const peers = Array.from(this.#goneMs, ([address, goneMs]) => ({ address, goneMs }));
    try {
      store.setNote(NOTE, { hasLeft: this.#hasLeft, peers });
    } catch (error) {
      const fields = { code: codeOf(error), reason: messageOf(error) };
      throttled.warn(NOTE, fields, 'cannot store the known peers, so a restart needs a seed');
    }
  }
}
