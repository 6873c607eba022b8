import { UncordedError } from '@uncorded/error';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import { encoding, rules, type Store } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { channelNumbers } from '../channels/numbers.js';
import { Deliveries } from './deliveries.js';
import { FrameWriter, MAX_TOPIC_LENGTH, readSteps, Step } from './frames.js';
import { Outlet, type OutletContext } from './outlet.js';
import { QueueBudget } from './queue-budget.js';
import {
  Message,
  type MessageInfo,
  type MessageListener,
  type SubscribeOptions,
  Subscription,
  type SubscriptionContext,
} from './subscription.js';
import { type TopicStats, Traffic } from './traffic.js';

export interface TopicLimits {
  /** One message, encoded. It is also held to the limits of a value. */
  readonly maxMessageBytes: number;
  /** Messages that wait for all listeners, or for one peer. Past this they are dropped, with a gap. */
  readonly maxTopicQueueBytes: number;
  readonly maxSubscriptions: number;
}

export const defaultTopicLimits: TopicLimits = {
  maxMessageBytes: 1024 * 1024,
  maxTopicQueueBytes: 32 * 1024 * 1024,
  maxSubscriptions: 10_000,
};

/** The most that any member's `maxSubscriptions` can be. */
const MAX_PEER_TOPICS = 2 ** 20;
/** Each peer gets its own copy of a burst, so all of them together may have this many full queues. */
const FULL_PEER_QUEUES = 4;

export interface TopicOptions {
  readonly id: string;
  readonly clock: Clock;
  readonly store: Pick<Store, 'limits' | 'maxFrameBytes'>;
  readonly limits: TopicLimits;
  onError(error: unknown): void;
}

/** Messages that are not stored. Each goes to the linked members that subscribe, at most once and in order. */
export class Topics implements Channel {
  readonly number = channelNumbers.topics;
  readonly feature = 'topics';
  readonly maxFrameBytes: number;
  readonly #options: TopicOptions;
  readonly #valueLimits: { maxValueBytes: number; maxDepth: number };
  readonly #context: SubscriptionContext;
  readonly #outletContext: OutletContext;
  readonly #traffic = new Traffic();
  /** By topic, each with the function that ends it. */
  readonly #subscriptions = new Map<string, Map<Subscription, () => void>>();
  /** By peer. */
  readonly #outlets = new Map<string, Outlet>();
  readonly #writer = new FrameWriter();
  #count = 0;
  #isClosed = false;

  constructor(options: TopicOptions) {
    const { clock, store, limits, onError } = options;
    const deliveries = new Deliveries(clock);
    const maxValueBytes = Math.min(limits.maxMessageBytes, store.limits.maxValueBytes);
    this.maxFrameBytes = store.maxFrameBytes;
    this.#options = options;
    this.#valueLimits = { maxValueBytes, maxDepth: store.limits.maxDepth };
    const { maxTopicQueueBytes: maxBytes } = limits;
    const counters = this.#traffic.totals;
    const budget = new QueueBudget(FULL_PEER_QUEUES * maxBytes, () => this.#outlets.values());
    this.#outletContext = { clock, maxBytes, budget, counters };
    const subscriptions = () => [...this.#subscriptions.values()].flatMap((all) => [...all.keys()]);
    this.#context = {
      budget: new QueueBudget(maxBytes, subscriptions),
      counters,
      onError,
      onDue: (subscription) => deliveries.add(subscription),
    };
  }

  publish(topic: string, message: unknown): void {
    this.#check(topic);
    const encoded = this.#encode(message);
    this.#traffic.count(topic, 'published');
    for (const outlet of this.#outlets.values()) {
      if (outlet.topics.has(topic)) outlet.add(Step.message, topic, encoded);
    }
    this.#deliver(encoded, { topic, from: this.#options.id, local: true });
  }

  subscribe<T>(
    topic: string,
    listener: MessageListener<T>,
    options?: SubscribeOptions,
  ): () => void {
    this.#check(topic);
    const { signal, onGap } = rules.checkOptions(options, ['signal', 'onGap']);
    rules.checkListener(listener);
    if (onGap !== undefined && typeof onGap !== 'function')
      throw rules.invalidOption('onGap', 'a function');
    if (signal?.aborted) return () => {};
    if (this.#count >= this.#options.limits.maxSubscriptions) {
      const message = `${this.#count} subscriptions are open already. End some, or raise limits.maxSubscriptions.`;
      throw new UncordedError('TOO_MANY_SUBSCRIPTIONS', message);
    }
    const subscription = new Subscription(topic, listener as MessageListener, onGap, this.#context);
    const all = this.#subscriptions.get(topic) ?? new Map<Subscription, () => void>();
    const end = () => {
      if (!all.delete(subscription)) return;
      this.#count--;
      subscription.clear();
      signal?.removeEventListener('abort', end);
      if (all.size > 0) return;
      this.#subscriptions.delete(topic);
      this.#tellPeers(Step.unsubscribe, topic);
    };
    this.#subscriptions.set(topic, all.set(subscription, end));
    this.#count++;
    signal?.addEventListener('abort', end);
    if (all.size === 1) this.#tellPeers(Step.subscribe, topic);
    return end;
  }

  open(sender: Sender): Receiver {
    const from = sender.peer.id;
    const outlet = new Outlet(sender, this.#outletContext);
    this.#outlets.set(from, outlet);
    for (const topic of this.#subscriptions.keys()) {
      outlet.sendUrgently(this.#writer.add(Step.resubscribe, topic).take());
    }
    let hasEnded = false;
    return {
      receive: (frame) => {
        for (const { code, topic, encoded } of readSteps(frame)) {
          if (code === Step.message) {
            this.#traffic.count(topic, 'received');
            this.#deliver(encoded, { topic, from, local: false });
          } else if (code === Step.gap) this.#gap(topic);
          else if (code === Step.unsubscribe) outlet.topics.delete(topic);
          else if (code !== Step.end) this.#addPeerTopic(outlet, topic, code === Step.resubscribe);
          hasEnded = code === Step.end || (hasEnded && code !== Step.message);
        }
      },
      drained: () => outlet.drained(),
      close: () => {
        this.#outlets.delete(from);
        outlet.close();
        // If another link replaces this one, the peer tells of any gap there.
        queueMicrotask(() => {
          if (hasEnded || this.#outlets.has(from)) return;
          for (const topic of this.#subscriptions.keys()) this.#gap(topic);
        });
      },
    };
  }

  /** Before a leave: tells peers that they will have missed nothing when the links end. */
  finish(): void {
    for (const outlet of this.#outlets.values()) {
      outlet.add(Step.end, '');
      outlet.flush();
    }
  }

  stats(): TopicStats {
    const subscribers = (topic: string) => this.#subscriptions.get(topic)?.size ?? 0;
    return { subscriptions: this.#count, ...this.#traffic.stats(subscribers) };
  }

  /** Its listeners hear nothing more, and nothing more can be published. */
  close(): void {
    this.#isClosed = true;
    for (const all of this.#subscriptions.values()) for (const end of all.values()) end();
  }

  #check(topic: unknown): void {
    if (this.#isClosed)
      throw new UncordedError('CLOSED', 'The member is closed, and has no topics.');
    if (typeof topic === 'string' && topic.length > 0 && topic.length <= MAX_TOPIC_LENGTH) return;
    throw new UncordedError(
      'INVALID_TOPIC',
      `A topic must be a string of 1 to ${MAX_TOPIC_LENGTH} characters.`,
    );
  }

  #encode(message: unknown): string {
    try {
      return encoding.encode(message, this.#valueLimits);
    } catch (error) {
      if (!(error instanceof UncordedError) || error.code !== 'VALUE_TOO_LARGE') throw error;
      const { maxValueBytes } = this.#valueLimits;
      const advice = 'Store the data and publish its key, or raise limits.maxMessageBytes.';
      throw new UncordedError(
        'MESSAGE_TOO_LARGE',
        `The message is over the limit of ${maxValueBytes} bytes, or has too many parts for it. ${advice}`,
      );
    }
  }

  #deliver(encoded: string, info: MessageInfo): void {
    const all = this.#subscriptions.get(info.topic);
    if (!all) return;
    // First, so that one message gets through however low the limit is.
    this.#context.budget.trim();
    const message = new Message(encoded, info);
    for (const subscription of all.keys()) subscription.add(message);
  }

  #gap(topic: string): void {
    for (const subscription of this.#subscriptions.get(topic)?.keys() ?? []) subscription.addGap();
  }

  #addPeerTopic(outlet: Outlet, topic: string, isOlderThanLink: boolean): void {
    if (outlet.topics.size >= MAX_PEER_TOPICS)
      throw rules.malformed('it subscribes to too many topics');
    outlet.topics.add(topic);
    if (isOlderThanLink && this.#traffic.mayHavePublished(topic)) outlet.add(Step.gap, topic);
  }

  #tellPeers(code: number, topic: string): void {
    const frame = this.#writer.add(code, topic).take();
    for (const outlet of this.#outlets.values()) outlet.sendUrgently(frame);
  }
}
