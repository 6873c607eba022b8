import { AsyncLocalStorage } from 'node:async_hooks';
import { encoding } from '@uncorded/store';
import type { Queue, QueueBudget } from './queue-budget.js';

/** What a waiting message costs beside its text, and what its place in each queue does. */
const OVERHEAD_BYTES = 160;
const PLACE_BYTES = 16;

export interface MessageInfo {
  readonly topic: string;
  /** The id of the member that published it. */
  readonly from: string;
  /** Whether that is this member. */
  readonly local: boolean;
}

/** If it returns a promise, its next message waits for that. */
export type MessageListener<T = unknown> = (message: T, info: MessageInfo) => unknown;

/** What a subscription hears: one topic, or every topic that begins with a prefix. */
export type Subject = { topic: string } | { prefix: string };

export interface SubscribeOptions<Gap = { topic: string }> {
  /** Ends the subscription. */
  signal?: AbortSignal;
  /** Some messages may have been missed at this point. Read again whatever they would have told you. */
  onGap?: (gap: Gap) => unknown;
}

export interface SubscriptionContext {
  readonly budget: QueueBudget;
  readonly counters: { dropped: number; gaps: number };
  onError(error: unknown): void;
  /** It has something to deliver, and is not waiting for its listener. */
  onDue(subscription: Subscription): void;
}

/** All the listeners of its topic share it, so it counts once, until the last of them has had it. */
export class Message {
  holders = 0;
  mark = 0;

  constructor(
    readonly encoded: string,
    readonly info: MessageInfo,
  ) {}

  get bytes(): number {
    return this.encoded.length + this.info.topic.length + OVERHEAD_BYTES;
  }
}

/** One with no message is a gap. */
type Waiting = Message | undefined;

/** One listener, and the messages that wait for it. Past the budget they make way for a gap. */
export class Subscription implements Queue {
  /** Runs in the subscriber's AsyncLocalStorage context, and not in that of whoever published first. */
  readonly inOwnContext = AsyncLocalStorage.snapshot();
  bytes = 0;
  readonly #subject: Subject;
  readonly #listener: MessageListener;
  readonly #onGap: SubscribeOptions<Subject>['onGap'];
  readonly #context: SubscriptionContext;
  #waiting: Waiting[] = [];
  #next = 0;
  #isBusy = false;

  constructor(
    subject: Subject,
    listener: MessageListener,
    onGap: SubscribeOptions<Subject>['onGap'],
    context: SubscriptionContext,
  ) {
    this.#subject = subject;
    this.#listener = listener;
    this.#onGap = onGap;
    this.#context = context;
  }

  get oldestMark(): number {
    return (this.#waiting[this.#next] ?? this.#waiting[this.#next + 1])?.mark ?? 0;
  }

  add(message: Message): void {
    const { budget } = this.#context;
    if (message.holders++ === 0) message.mark = budget.take(message.bytes);
    budget.take(PLACE_BYTES);
    this.bytes += message.bytes;
    this.#push(message);
  }

  drop(): void {
    this.#context.counters.dropped += this.clear();
    this.addGap();
  }

  addGap(): void {
    if (this.#next === this.#waiting.length || this.#waiting.at(-1)) this.#push(undefined);
  }

  /** Returns how many messages were waiting. */
  clear(): number {
    const messages = this.#waiting.filter((it) => it !== undefined);
    for (const message of messages) this.#release(message);
    this.#waiting = [];
    this.#next = 0;
    return messages.length;
  }

  /** Calls the listener once. Returns whether it can be called again at once. */
  deliverNext(): boolean {
    if (this.#isBusy || this.#next === this.#waiting.length) return false;
    const waiting = this.#waiting[this.#next];
    this.#waiting[this.#next++] = undefined;
    if (waiting) this.#release(waiting);
    else this.#context.counters.gaps++;
    // Once half of them are delivered, so that each is moved about once.
    if (2 * this.#next >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#next);
      this.#next = 0;
    }
    try {
      const result = waiting
        ? this.#listener(encoding.decode(waiting.encoded), waiting.info)
        : this.#onGap?.({ ...this.#subject });
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function')
        this.#waitFor(result);
    } catch (error) {
      this.#context.onError(error);
    }
    return !this.#isBusy && this.#next < this.#waiting.length;
  }

  #release(message: Message): void {
    this.bytes -= message.bytes;
    this.#context.budget.release(PLACE_BYTES + (--message.holders === 0 ? message.bytes : 0));
  }

  #push(waiting: Waiting): void {
    const wasEmpty = this.#waiting.push(waiting) === this.#next + 1;
    if (wasEmpty && !this.#isBusy) this.#context.onDue(this);
  }

  async #waitFor(result: unknown): Promise<void> {
    this.#isBusy = true;
    try {
      await result;
    } catch (error) {
      this.#context.onError(error);
    }
    this.#isBusy = false;
    if (this.#next < this.#waiting.length) this.#context.onDue(this);
  }
}
