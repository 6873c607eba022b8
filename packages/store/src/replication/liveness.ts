import { FrameType } from './frames.js';
import type { Outbox } from './outbox.js';

/** Silence is counted in our own ticks of a second, so a pause of ours is not held against a peer. */
export const MAX_SILENT_TICKS = 30;
/** A sender's probe queues behind its data, so a member that only receives sends heartbeats. */
const TICKS_PER_HEARTBEAT = 5;
/** A push of nothing, which every release takes. */
const HEARTBEAT = Uint8Array.of(FrameType.push);

/** Tells a slow channel from a silent one, for both of its ends. */
export class Liveness {
  readonly #outbox: Outbox;
  #hasHeard = false;
  #silentTicks = 0;
  /** The ticks in which something came, since the last in which something was sent. */
  #unansweredTicks = 0;
  #sentCount = 0;

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  heard(): void {
    this.#hasHeard = true;
    this.#silentTicks = 0;
  }

  /** Returns whether the peer has owed an answer in silence for too long. */
  tick(isAnswerDue: boolean): boolean {
    if (this.#sentCount !== this.#outbox.sentCount) this.#unansweredTicks = 0;
    this.#sentCount = this.#outbox.sentCount;
    if (this.#hasHeard && ++this.#unansweredTicks === TICKS_PER_HEARTBEAT) {
      this.#outbox.send(HEARTBEAT);
    }
    this.#hasHeard = false;
    return isAnswerDue && ++this.#silentTicks > MAX_SILENT_TICKS;
  }
}
