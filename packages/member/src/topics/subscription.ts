import { encoding } from '@uncorded/store';

/** What a waiting message costs beside its bytes. */
const OVERHEAD_BYTES = 96;

export interface MessageInfo {
  readonly topic: string;
  /** The id of the member that published it. */
  readonly from: string;
  /** Whether that is this member. */
  readonly local: boolean;
}

/** If it returns a promise, its next message waits for that. */
export type MessageListener<T = unknown> = (message: T, info: MessageInfo) => unknown;

export interface SubscribeOptions {
  /** Ends the subscription. */
  signal?: AbortSignal;
  /** Some messages may have been missed at this point. Read again whatever they would have told you. */
  onGap?: (gap: { topic: string }) => unknown;
}

export interface SubscriptionContext {
  readonly maxBytes: number;
  readonly counters: { dropped: number; gaps: number };
  onError(error: unknown): void;
  /** It has something to deliver, and is not waiting for its listener. */
  onDue(subscription: Subscription): void;
}

/** One with no message is a gap. */
type Waiting = { readonly encoded: string; readonly info: MessageInfo } | undefined;

/** One listener, and the messages that wait for it. Past their limit they make way for a gap. */
export class Subscription {
  readonly #topic: string;
  readonly #listener: MessageListener;
  readonly #onGap: SubscribeOptions['onGap'];
  readonly #context: SubscriptionContext;
  #waiting: Waiting[] = [];
  #next = 0;
  #bytes = 0;
  #isBusy = false;

  constructor(
    topic: string,
    listener: MessageListener,
    onGap: SubscribeOptions['onGap'],
    context: SubscriptionContext,
  ) {
    this.#topic = topic;
    this.#listener = listener;
    this.#onGap = onGap;
    this.#context = context;
  }

  add(encoded: string, info: MessageInfo): void {
    if (this.#bytes > this.#context.maxBytes) {
      this.#context.counters.dropped += this.#waiting.slice(this.#next).filter(Boolean).length;
      this.clear();
      this.addGap();
    }
    this.#bytes += encoded.length + OVERHEAD_BYTES;
    this.#push({ encoded, info });
  }

  addGap(): void {
    if (this.#next === this.#waiting.length || this.#waiting.at(-1)) this.#push(undefined);
  }

  clear(): void {
    this.#waiting = [];
    this.#next = this.#bytes = 0;
  }

  /** Calls the listener once. Returns whether it can be called again at once. */
  deliverNext(): boolean {
    if (this.#isBusy || this.#next === this.#waiting.length) return false;
    const waiting = this.#waiting[this.#next++];
    if (waiting) this.#bytes -= waiting.encoded.length + OVERHEAD_BYTES;
    else this.#context.counters.gaps++;
    // Once half of them are delivered, so that each is moved about once.
    if (2 * this.#next >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#next);
      this.#next = 0;
    }
    try {
      const result = waiting
        ? this.#listener(encoding.decode(waiting.encoded), waiting.info)
        : this.#onGap?.({ topic: this.#topic });
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function')
        this.#waitFor(result);
    } catch (error) {
      this.#context.onError(error);
    }
    return !this.#isBusy && this.#next < this.#waiting.length;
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
