import type { Clock } from '@uncorded/transport';
import type { Channel } from './channel.js';
import { type ControlFrame, writeFrame } from './frames.js';
import type { ReplicationCounters } from './stats.js';

/** What a queued frame costs beside its bytes, so that many tiny ones count too. */
const FRAME_OVERHEAD_BYTES = 128;
/** After this much work on a repair, other work gets a turn of the event loop. */
const REPAIR_SLICE_MS = 2;
/** What a frame counts as at least, since a simulated clock stands still while it is made. */
const MIN_FRAME_MS = 0.5;

/** A peer that keeps asking and never reads is cut off here. */
const MAX_CONTROL_FRAMES = 100_000;

interface Queued {
  readonly frame: Uint8Array;
  readonly isPush: boolean;
  next?: Queued;
}

export interface OutboxEvents {
  /** Frames other than pushes are never dropped, and too many of them wait. */
  flooded(): void;
  /** A push was dropped, with the queue or because the link has not drained since. */
  lost(): void;
  /** The last frame of the repair has gone to the link. */
  answered(): void;
  /** Pushes flow again. The peer needs a repair. */
  recovered(): void;
}

export interface OutboxOptions {
  readonly clock: Clock;
  readonly limits: { readonly maxQueueBytes: number };
  readonly counters: ReplicationCounters;
}

/** The frames that wait for one peer. A peer that is slow costs bounded memory, and no time. */
export class Outbox {
  /** How many frames have gone to the channel. */
  sentCount = 0;
  #first: Queued | undefined;
  #last: Queued | undefined;
  #bytes = 0;
  #controlCount = 0;
  #repair: Iterator<Uint8Array, void> | undefined;
  #isRepairsTurn = false;
  #repairBusyMs = 0;
  #hasRoom = true;
  #isOverflowing = false;
  #isPumping = false;
  #isClosed = false;
  readonly #channel: Channel;
  readonly #options: OutboxOptions;
  readonly #events: OutboxEvents;

  constructor(channel: Channel, options: OutboxOptions, events: OutboxEvents) {
    this.#channel = channel;
    this.#options = options;
    this.#events = events;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  push(frame: Uint8Array): void {
    if (this.#isOverflowing) {
      this.#events.lost();
      return;
    }
    this.#enqueue({ frame, isPush: true });
    this.#pump();
    if (this.#bytes > this.#options.limits.maxQueueBytes) this.#dropPushes();
  }

  /** Keeps its place behind the pushes before it. */
  send(frame: ControlFrame | Uint8Array): void {
    if (this.#isClosed) return;
    this.#enqueue({ frame: 'type' in frame ? writeFrame(frame) : frame, isPush: false });
    this.#pump();
    if (this.#controlCount > MAX_CONTROL_FRAMES) this.#events.flooded();
  }

  /** A peer asks again only once it has the whole of the last answer. */
  answer(repair: Iterator<Uint8Array, void>): void {
    this.#repair = repair;
    this.#pump();
  }

  drained(): void {
    this.#hasRoom = true;
    this.#pump();
  }

  close(): void {
    this.#isClosed = true;
    while (this.#dequeue());
    this.#repair = undefined;
    this.#isOverflowing = false;
  }

  #pump(): void {
    // `send` may lead back here, where a channel delivers at once.
    if (this.#isPumping) return;
    this.#isPumping = true;
    try {
      while (this.#hasRoom) {
        if (this.#isOverflowing && !this.#first) {
          this.#isOverflowing = false;
          this.#events.recovered();
        }
        const frame = this.#nextFrame();
        if (!frame) break;
        this.sentCount++;
        this.#options.counters.framesSent++;
        this.#options.counters.bytesSent += frame.length;
        this.#hasRoom = this.#channel.send(frame);
      }
    } finally {
      this.#isPumping = false;
    }
  }

  /** The queue and the repair take turns, so that neither starves the other. */
  #nextFrame(): Uint8Array | undefined {
    this.#isRepairsTurn = !this.#isRepairsTurn;
    const queued = this.#isRepairsTurn ? undefined : this.#dequeue();
    // The end of a repair may queue a frame, so the queue gets the last look.
    return queued?.frame ?? this.#nextOfRepair() ?? this.#dequeue()?.frame;
  }

  #nextOfRepair(): Uint8Array | undefined {
    if (!this.#repair || this.#repairBusyMs >= REPAIR_SLICE_MS) return undefined;
    const { clock } = this.#options;
    const startMs = clock.monotonic();
    const { value: frame } = this.#repair.next();
    if (!frame) {
      this.#repair = undefined;
      this.#events.answered();
      return undefined;
    }
    this.#repairBusyMs += Math.max(clock.monotonic() - startMs, MIN_FRAME_MS);
    if (this.#repairBusyMs >= REPAIR_SLICE_MS) {
      clock.soon(() => {
        this.#repairBusyMs = 0;
        this.#pump();
      });
    }
    return frame;
  }

  #dropPushes(): void {
    const kept: Queued[] = [];
    for (let queued = this.#dequeue(); queued; queued = this.#dequeue()) {
      if (!queued.isPush) kept.push(queued);
    }
    for (const { frame } of kept) this.#enqueue({ frame, isPush: false });
    this.#isOverflowing = true;
    this.#options.counters.queuesDropped++;
    this.#events.lost();
  }

  #enqueue(queued: Queued): void {
    if (this.#last) this.#last.next = queued;
    else this.#first = queued;
    this.#last = queued;
    this.#count(queued, 1);
  }

  #dequeue(): Queued | undefined {
    const queued = this.#first;
    if (!queued) return undefined;
    this.#first = queued.next;
    if (!this.#first) this.#last = undefined;
    this.#count(queued, -1);
    return queued;
  }

  #count({ frame, isPush }: Queued, sign: 1 | -1): void {
    if (isPush) this.#bytes += sign * (frame.length + FRAME_OVERHEAD_BYTES);
    else this.#controlCount += sign;
  }
}
