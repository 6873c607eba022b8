import { isUint8Array } from 'node:util/types';
import type { BroadcastRecord } from './codec/codec.js';
import type { Context } from './context.js';
import { SwimError } from './errors.js';
import { GossipQueue } from './gossip-queue.js';

/** Leaves room for a probe, and for some news, in a datagram of 1,400 bytes. */
export const MAX_BROADCAST_BYTES = 1024;
const MAX_OWN_QUEUED = 256;
const MAX_PASSED_ON_QUEUED = 1024;
/** A broadcast that this many later ones of its sender overtook is dropped: it may be a repeat. */
const WINDOW_SERIALS = 1024;

export interface Broadcast {
  /** The id of the member that sent it. */
  from: string;
  data: Uint8Array;
}

/** Which of the latest broadcasts of one run of one member have been delivered. */
interface Window {
  highestSerial: number;
  /** Bit n stands for `highestSerial - n`. */
  delivered: bigint;
  usedAtMs: number;
}

export interface BroadcastObserver {
  deliver(broadcast: Broadcast): void;
  hasNews(): void;
}

/** `maxBytes` is `undefined` where the codec carries no broadcasts. */
export function checkBroadcast(data: Uint8Array, maxBytes: number | undefined): void {
  if (maxBytes === undefined) {
    throw new SwimError(
      'BROADCAST_UNSUPPORTED',
      'This codec cannot carry broadcasts. Use nativeCodec(), or put the data in the payload.',
    );
  }
  if (!isUint8Array(data)) {
    throw new SwimError('INVALID_BROADCAST', 'A broadcast must be a Uint8Array. Encode it first.');
  }
  if (data.length > maxBytes) {
    throw new SwimError(
      'BROADCAST_TOO_LARGE',
      `The broadcast has ${data.length} bytes. Shorten it to at most ${maxBytes}.`,
    );
  }
}

/** Application messages. They spread as news does, and each is delivered at most once. */
export class Broadcasts {
  readonly #context: Context;
  readonly #selfId: string;
  readonly #observer: BroadcastObserver;
  // Apart, so that a flood from others cannot use up this member's share.
  readonly #own = new GossipQueue<BroadcastRecord>();
  readonly #passedOn = new GossipQueue<BroadcastRecord>();
  /** The one that was used longest ago comes first. */
  readonly #windows = new Map<string, Window>();
  #run: number | undefined;
  #nextSerial = 0;

  constructor(context: Context, selfId: string, observer: BroadcastObserver) {
    this.#context = context;
    this.#selfId = selfId;
    this.#observer = observer;
  }

  get size(): number {
    return this.#own.size + this.#passedOn.size;
  }

  get senderCount(): number {
    return this.#windows.size;
  }

  send(data: Uint8Array): void {
    if (this.#own.size >= MAX_OWN_QUEUED) {
      throw new SwimError(
        'BROADCAST_QUEUE_FULL',
        `${MAX_OWN_QUEUED} broadcasts are still being sent. Try again later, and send fewer.`,
      );
    }
    this.#run ??= Math.floor(this.#context.random.fraction() * 2 ** 32);
    this.#own.add({ from: this.#selfId, run: this.#run, serial: this.#nextSerial++, data });
    this.#observer.hasNews();
  }

  receive(record: BroadcastRecord): void {
    if (record.from === this.#selfId || !this.#isFirstSight(record)) return;
    const { counters } = this.#context;
    counters.broadcastsDelivered++;
    this.#observer.deliver({ from: record.from, data: new Uint8Array(record.data) });
    if (this.#passedOn.size < MAX_PASSED_ON_QUEUED) this.#passedOn.add(record);
    else counters.broadcastsNotPassedOn++;
    this.#observer.hasNews();
  }

  offer(maxSends: number, take: (record: BroadcastRecord) => boolean): void {
    this.#own.offer(maxSends, take);
    this.#passedOn.offer(maxSends, take);
  }

  clearQueues(): void {
    this.#own.clear();
    this.#passedOn.clear();
  }

  prune(): void {
    const { clock, tuning } = this.#context;
    const oldestKeptMs = clock.monotonic() - tuning.rememberForMs;
    for (const [key, { usedAtMs }] of this.#windows) {
      if (usedAtMs > oldestKeptMs && this.#windows.size <= tuning.maxMembers) return;
      this.#windows.delete(key);
    }
  }

  #isFirstSight({ from, run, serial }: BroadcastRecord): boolean {
    const key = `${from}/${run}`;
    const window = this.#windows.get(key) ?? { highestSerial: serial, delivered: 0n, usedAtMs: 0 };
    window.usedAtMs = this.#context.clock.monotonic();
    this.#windows.delete(key);
    this.#windows.set(key, window);
    this.prune();

    if (serial > window.highestSerial) {
      const shift = BigInt(Math.min(serial - window.highestSerial, WINDOW_SERIALS));
      window.delivered = BigInt.asUintN(WINDOW_SERIALS, window.delivered << shift);
      window.highestSerial = serial;
    }
    const age = window.highestSerial - serial;
    if (age >= WINDOW_SERIALS) return false;
    const before = window.delivered;
    window.delivered |= 1n << BigInt(age);
    return window.delivered !== before;
  }
}
