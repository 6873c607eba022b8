import type { Timer } from '@uncorded/transport';
import { attemptFor } from './attempt.js';
import type { Context } from './context.js';
import type { MemberTable } from './member-table.js';
import type { Outbox } from './outbox.js';

/** A small cluster hears of a leave first hand. In a larger one, these pass it on. */
const MAX_TOLD_AT_ONCE = 16;
/** Not that of any probe or join, so an ack with it proves that the quit arrived. */
const QUIT_SEQUENCE = 2 ** 32 - 1;

/** One leave: pings that carry the quit, until a member that stays has answered or time is up. */
export class Departure {
  readonly done: Promise<void>;
  readonly #table: MemberTable;
  readonly #onEnd: () => void;
  #resolve!: () => void;
  #timer: Timer | undefined;

  constructor(context: Context, table: MemberTable, outbox: Outbox, onEnd: () => void) {
    this.#table = table;
    this.#onEnd = onEnd;
    this.done = new Promise((resolve) => {
      this.#resolve = resolve;
    });
    let isRetry = false;
    const tell = () => {
      for (const peer of table.peers.pick(MAX_TOLD_AT_ONCE)) {
        const probe = { type: 'ping', sequence: QUIT_SEQUENCE, target: peer.id } as const;
        // The last chance for what is still queued.
        outbox.send(peer, { probe, withNews: true, bothWays: isRetry });
      }
      isRetry = true;
    };
    this.#timer = attemptFor(context, context.tuning.leaveTimeoutMs, tell, () => this.end());
  }

  get hasEnded(): boolean {
    return this.#timer === undefined;
  }

  receiveAck(sender: string, sequence: number | undefined): void {
    const isAnswer = sequence === undefined || sequence === QUIT_SEQUENCE;
    if (isAnswer && this.#table.get(sender)?.status === 'alive') this.end();
    else this.endIfAlone();
  }

  endIfAlone(): void {
    if (this.#table.peers.size === 0) this.end();
  }

  end(): void {
    if (!this.#timer) return;
    this.#timer.cancel();
    this.#timer = undefined;
    this.#onEnd();
    this.#resolve();
  }
}
