import type { Store } from '@uncorded/store';
import type { Turn, TurnRequest } from '@uncorded/store/internal';
import type { Clock } from '@uncorded/transport';
import type { KeyOwners } from '../owners/key-owners.js';
import type { Asker, Service } from '../owners/service.js';
import { type Claim, Claims } from './claims.js';

/** How long a holder waits for a peer to confirm the value, before it lets that peer go on. */
const CONFIRM_TIMEOUT_MS = 1000;
/** The owner forgets a claim by then, even if its end is lost. */
const MAX_CLAIM_MS = 60 * 60_000;

type Question =
  /** For the owner. The asker knows `ended` to be over. */
  | [type: 'claim', claim: Claim, lifeMs: number, ended: Claim | null]
  | [type: 'end', claim: Claim]
  /** For the holder: answer once that turn has ended, and the waiter has its value. */
  | [type: 'await', claim: Claim, waiterId: string];

/** Another's claim, or `true`. */
type Answer = Claim | true;

export interface TurnsOptions {
  readonly id: string;
  readonly clock: Clock;
  readonly owners: KeyOwners;
  readonly store: Pick<Store, 'confirmWith'>;
}

/**
 * Lets one member at a time compute a cache's key. The key's owner says who holds the turn, and
 * the others wait at that holder. So the value reaches them first, on the same link.
 */
export class Turns implements Service<Question, Answer> {
  readonly name = 'cache';
  readonly #options: TurnsOptions;
  readonly #asker: Asker<Question, Answer>;
  readonly #claims: Claims;
  /** This member's turns, asked for or held, each with those who wait for its end. */
  readonly #own = new Map<number, (() => void)[]>();
  #serial = 0;

  constructor(options: TurnsOptions) {
    this.#options = options;
    this.#claims = new Claims(options.clock);
    this.#asker = options.owners.serve(this);
  }

  async take({ cache, key, timeoutMs, isNeeded }: TurnRequest): Promise<Turn | undefined> {
    const place = `${cache.length}:${cache}${key}`;
    const lifeMs = Math.min(timeoutMs, MAX_CLAIM_MS);
    const serial = ++this.#serial;
    const claim: Claim = [this.#options.id, serial];
    const end = () => {
      for (const wake of this.#own.get(serial) ?? []) wake();
      this.#own.delete(serial);
    };
    this.#own.set(serial, []);
    try {
      for (let ended: Claim | null = null; isNeeded(); ) {
        const answer: Answer = await this.#asker.ask(place, ['claim', claim, lifeMs, ended]);
        if (answer === true) return { end: () => this.#release(place, claim, end) };
        await this.#asker.askMember(answer[0], place, ['await', answer, claim[0]]);
        ended = answer;
      }
    } catch {
      // This member is closed, so it has nobody to agree with.
      return { end };
    }
    end();
    return undefined;
  }

  answer(place: string, question: Question): Answer | Promise<Answer> {
    if (question[0] === 'await') return this.#onceDelivered(question[1], question[2]);
    if (question[0] === 'claim')
      return this.#claims.claim(place, question[1], question[2], question[3]) ?? true;
    this.#claims.end(place, question[1]);
    return true;
  }

  *handOver(hasMoved: (place: string) => boolean): Generator<[string, Question]> {
    for (const { place, claim, lifeMs } of this.#claims.takeOut(hasMoved))
      yield [place, ['claim', claim, lifeMs, null]];
  }

  isQuestion(value: unknown): value is Question {
    if (!Array.isArray(value) || !isClaim(value[1])) return false;
    const [type, , third, ended] = value;
    if (type !== 'claim') return type === 'end' || (type === 'await' && typeof third === 'string');
    return typeof third === 'number' && third <= MAX_CLAIM_MS && (ended === null || isClaim(ended));
  }

  isAnswer(value: unknown): value is Answer {
    return value === true || isClaim(value);
  }

  #release(place: string, claim: Claim, end: () => void): void {
    end();
    this.#asker.ask(place, ['end', claim]).catch(() => {});
  }

  async #onceDelivered([, serial]: Claim, waiterId: string): Promise<true> {
    const { clock, store } = this.#options;
    const waiters = this.#own.get(serial);
    if (waiters) await new Promise<void>((wake) => waiters.push(wake));
    const controller = new AbortController();
    const timer = clock.after(CONFIRM_TIMEOUT_MS, () => controller.abort());
    await store.confirmWith(waiterId, controller.signal).catch(() => {});
    timer.cancel();
    return true;
  }
}

const isClaim = (value: unknown): value is Claim =>
  Array.isArray(value) && typeof value[0] === 'string' && typeof value[1] === 'number';
