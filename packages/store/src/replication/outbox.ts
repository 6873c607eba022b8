import type { Clock } from '../environment.js';

/** What a queued frame costs beside its bytes, so that many tiny ones count too. */
const FRAME_OVERHEAD_BYTES = 128;
/** After this much of a repair, other work gets a turn of the event loop. */
const REPAIR_BYTES_PER_TURN = 256 * 1024;

interface Queued {
  readonly frame: Uint8Array;
  readonly isPush: boolean;
  next?: Queued;
}

export interface OutboxEvents {
  /** Returns whether the link has room for more. */
  send(frame: Uint8Array): boolean;
  /** The queue was dropped. */
  overflowed(): void;
  /** A push was dropped, with the queue or because the link has not drained since. */
  lost(): void;
  /** The last frame of the repair has gone to the link. */
  answered(): void;
  /** Pushes flow again. The peer needs a repair. */
  recovered(): void;
}

/** The frames that wait for one peer. A peer that is slow costs bounded memory, and no time. */
export class Outbox {
  #first: Queued | undefined;
  #last: Queued | undefined;
  #bytes = 0;
  #controlCount = 0;
  #repair: Iterator<Uint8Array, void> | undefined;
  #isRepairsTurn = false;
  #repairBudget = REPAIR_BYTES_PER_TURN;
  #hasRoom = true;
  #isOverflowing = false;
  #isPumping = false;
  readonly #clock: Clock;
  readonly #maxBytes: number;
  readonly #events: OutboxEvents;

  constructor(clock: Clock, maxBytes: number, events: OutboxEvents) {
    this.#clock = clock;
    this.#maxBytes = maxBytes;
    this.#events = events;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Frames other than pushes are never dropped, so their number is for the caller to bound. */
  get controlCount(): number {
    return this.#controlCount;
  }

  push(frame: Uint8Array): void {
    if (this.#isOverflowing) {
      this.#events.lost();
      return;
    }
    this.#enqueue({ frame, isPush: true });
    this.#pump();
    if (this.#bytes > this.#maxBytes) this.#dropPushes();
  }

  /** Keeps its place behind the pushes before it. */
  control(frame: Uint8Array): void {
    this.#enqueue({ frame, isPush: false });
    this.#pump();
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

  clear(): void {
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
        this.#hasRoom = this.#events.send(frame);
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
    if (!this.#repair || this.#repairBudget <= 0) return undefined;
    const { value: frame } = this.#repair.next();
    if (!frame) {
      this.#repair = undefined;
      this.#events.answered();
      return undefined;
    }
    this.#repairBudget -= frame.length;
    if (this.#repairBudget <= 0) {
      this.#clock.soon(() => {
        this.#repairBudget = REPAIR_BYTES_PER_TURN;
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
    this.#events.overflowed();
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
