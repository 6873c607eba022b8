import type { Moment } from '@uncorded/crdt/internal';
import type { Clock, Timer } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { DeltaWriter } from '../encoding/delta.js';
import type { StoredRecord } from '../replica/records.js';
import { Sequence } from './coverage.js';
import { FrameType, MAX_KILLS_PER_FRAME, TARGET_FRAME_BYTES } from './frames.js';
import type { Outbox } from './outbox.js';

/** Under a stream of writes that may linger, a frame goes this often. */
const LINGER_MS = 10;

/** Gathers the writes of one turn into a frame, which is encoded once for all peers. */
export class Pushes {
  /** One for each peer. */
  readonly outboxes = new Set<Outbox>();
  readonly sequence = new Sequence();
  readonly #frame = new DeltaWriter(FrameType.push);
  readonly #sendSoon: () => void;
  readonly #clock: Clock;
  #kills = 0;
  #lingering: Timer | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#sendSoon = oncePerTurn(clock, () => this.sendNow());
  }

  /** A write or a removal. It is never split between frames. */
  add(
    record: StoredRecord | undefined,
    killed: readonly StoredRecord[],
    at: Moment,
    mayLinger = false,
  ): void {
    this.sequence.changed();
    if (this.outboxes.size === 0) return;
    if (record) this.#frame.record(record, at);
    for (const { replica, counter } of killed) this.#frame.dead(replica, counter, counter + 1);
    this.#kills += killed.length;
    const isFull = this.#frame.length >= TARGET_FRAME_BYTES || this.#kills >= MAX_KILLS_PER_FRAME;
    if (isFull) this.sendNow();
    else if (!mayLinger || !this.#lingering) this.#sendSoon();
    if (mayLinger) this.#lingering ??= this.#clock.after(LINGER_MS, () => this.#endLingering());
  }

  sendNow(): void {
    if (this.#frame.length === 0) return;
    const frame = this.#frame.take();
    this.#kills = 0;
    for (const outbox of this.outboxes) outbox.push(frame);
  }

  #endLingering(): void {
    this.#lingering = undefined;
    this.sendNow();
  }
}
