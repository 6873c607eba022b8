import { malformed } from '../error.js';
import type { WhenStored } from '../storage/storage.js';
import { Coverage, type Sequence } from './coverage.js';
import type { Outbox } from './outbox.js';
import type { Pushes } from './pushes.js';
import { Waits } from './waits.js';

export interface ConfirmationOptions {
  readonly sequence: Sequence;
  readonly pushes: Pushes;
  readonly whenStored: WhenStored;
}

/** Asks one peer to confirm this member's changes, and confirms the peer's. */
export class Confirmations {
  readonly coverage: Coverage;
  /** By the point that the peer is to confirm. */
  readonly waits = new Waits<void>();
  readonly #outbox: Outbox;
  readonly #options: ConfirmationOptions;
  #isAnswerOwed = false;

  constructor(outbox: Outbox, options: ConfirmationOptions) {
    this.coverage = new Coverage(options.sequence);
    this.#outbox = outbox;
    this.#options = options;
  }

  /** Does nothing unless somebody is waiting, and an answer would get them further. */
  ask(): void {
    const { sequence, pushes } = this.#options;
    if (this.#outbox.isClosed || sequence.wanted <= this.coverage.confirmedUpTo) return;
    pushes.sendNow();
    if (this.coverage.beginAsking(sequence.wanted)) this.#outbox.send({ type: 'confirm' });
  }

  /** Names the state as it is now. Its writes are queued first, so that no push of them is later. */
  presentPoint(): number {
    this.#options.pushes.sendNow();
    return this.#options.sequence.next();
  }

  /** The whole state as of this point is with the peer, or on its way. */
  synced(point: number): void {
    this.coverage.synced(point);
    this.ask();
  }

  /** The peer's state was found equal to this member's at this point. */
  agreed(point: number): void {
    this.#options.sequence.shared(point);
    this.synced(point);
  }

  onAnswer(): void {
    if (!this.coverage.isAsking) throw malformed('it confirms what was not asked for');
    this.coverage.answered();
    this.waits.reach(this.coverage.confirmedUpTo);
  }

  onQuestion(): void {
    if (this.#isAnswerOwed) throw malformed('it asks again before it has its answer');
    this.#isAnswerOwed = true;
    this.#answerOnceStored();
  }

  /** While the disk fails, the peer simply gets no answer. */
  #answerOnceStored(): void {
    this.#options.whenStored((error) => {
      if (this.#outbox.isClosed) return;
      if (error) {
        this.#answerOnceStored();
        return;
      }
      this.#isAnswerOwed = false;
      this.#outbox.send({ type: 'confirmed' });
    });
  }
}
