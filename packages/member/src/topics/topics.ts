import { UncordedError } from '@uncorded/error';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import { encoding, rules, type Store } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { channelNumbers } from '../channels/numbers.js';
import { Deliveries } from './deliveries.js';
import { FrameWriter, MAX_TOPIC_LENGTH, PREFIX_FEATURE, readSteps, Step } from './frames.js';
import { Outlet, type OutletContext } from './outlet.js';
import { PrefixMap } from './prefix-map.js';
import { QueueBudget } from './queue-budget.js';
import {
  Message,
  type MessageInfo,
  type MessageListener,
  type Subject,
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

/** The subscriptions to one topic or prefix, each with the function that ends it. */
type Subscribers = Map<Subscription, () => void>;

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
  readonly optionalFeatures = [PREFIX_FEATURE];
  readonly maxFrameBytes: number;
  readonly #options: TopicOptions;
  readonly #valueLimits: { maxValueBytes: number; maxDepth: number };
  readonly #context: SubscriptionContext;
  readonly #outletContext: OutletContext;
  readonly #traffic = new Traffic();
  readonly #byTopic = new Map<string, Subscribers>();
  readonly #byPrefix = new PrefixMap<Subscribers>();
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
    const subscriptions = () => this.#allSubscribers().flatMap((all) => [...all.keys()]);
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
    for (const outlet of this.#outlets.values()) outlet.offer(topic, encoded);
    this.#deliver(encoded, { topic, from: this.#options.id, local: true });
  }

  subscribe<T>(
    wanted: string | { prefix: string },
    listener: MessageListener<T>,
    options?: SubscribeOptions<never>,
  ): () => void {
    const isPrefix = typeof wanted === 'object' && wanted !== null && 'prefix' in wanted;
    const topic = isPrefix ? wanted.prefix : wanted;
    this.#check(topic, isPrefix);
    if (isPrefix) rules.checkOptions(wanted, ['prefix']);
    const { signal, onGap } = rules.checkOptions(options, ['signal', 'onGap']);
    rules.checkListener(listener);
    if (onGap !== undefined && typeof onGap !== 'function')
      throw rules.invalidOption('onGap', 'a function');
    if (signal?.aborted) return () => {};
    if (this.#count >= this.#options.limits.maxSubscriptions) {
      const message = `${this.#count} subscriptions are open already. End some, or raise limits.maxSubscriptions.`;
      throw new UncordedError('TOO_MANY_SUBSCRIPTIONS', message);
    }
    const subscription = new Subscription(
      isPrefix ? { prefix: topic } : { topic },
      listener as MessageListener,
      onGap as SubscribeOptions<Subject>['onGap'],
      this.#context,
    );
    const table = isPrefix ? this.#byPrefix : this.#byTopic;
    const all: Subscribers = table.get(topic) ?? new Map();
    const end = () => {
      if (!all.delete(subscription)) return;
      this.#count--;
      subscription.clear();
      signal?.removeEventListener('abort', end);
      if (all.size > 0) return;
      table.delete(topic);
      this.#tellPeers(isPrefix ? Step.unsubscribePrefix : Step.unsubscribe, topic);
    };
    table.set(topic, all.set(subscription, end));
    this.#count++;
    signal?.addEventListener('abort', end);
    if (all.size === 1) this.#tellPeers(isPrefix ? Step.subscribePrefix : Step.subscribe, topic);
    return end;
  }

  open(sender: Sender): Receiver {
    const from = sender.peer.id;
    const outlet = new Outlet(sender, this.#outletContext);
    this.#outlets.set(from, outlet);
    for (const topic of this.#byTopic.keys()) {
      outlet.sendUrgently(this.#writer.add(Step.resubscribe, topic).take());
    }
    for (const prefix of outlet.knowsPrefixes ? this.#byPrefix.keys() : []) {
      outlet.sendUrgently(this.#writer.add(Step.resubscribePrefix, prefix).take());
    }
    let hasEnded = false;
    return {
      receive: (frame) => {
        for (const { code, topic, encoded } of readSteps(frame)) {
          if (code === Step.message) {
            this.#traffic.count(topic, 'received');
            this.#deliver(encoded, { topic, from, local: false });
          } else if (code === Step.gap) addGaps(this.#subscribersOf(topic));
          else if (code === Step.prefixGap) addGaps([this.#byPrefix.get(topic) ?? new Map()]);
          else if (code === Step.unsubscribe) outlet.topics.delete(topic);
          else if (code === Step.unsubscribePrefix) outlet.prefixes.delete(topic);
          else if (code !== Step.end) this.#addPeerSubscription(outlet, code, topic);
          hasEnded = code === Step.end || (hasEnded && code !== Step.message);
        }
      },
      drained: () => outlet.drained(),
      close: () => {
        this.#outlets.delete(from);
        outlet.close();
        // If another link replaces this one, the peer tells of any gap there.
        queueMicrotask(() => {
          if (this.#outlets.has(from)) return;
          if (!hasEnded) addGaps(this.#allSubscribers());
          // It never knew of the prefixes, so they have missed whatever it published.
          else if (!outlet.knowsPrefixes) addGaps(this.#byPrefix.values());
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
    const subscribers = (topic: string) =>
      this.#subscribersOf(topic).reduce((sum, { size }) => sum + size, 0);
    return { subscriptions: this.#count, ...this.#traffic.stats(subscribers) };
  }

  /** Its listeners hear nothing more, and nothing more can be published. */
  close(): void {
    this.#isClosed = true;
    for (const all of this.#allSubscribers()) for (const end of all.values()) end();
  }

  #check(topic: unknown, isPrefix = false): asserts topic is string {
    if (this.#isClosed)
      throw new UncordedError('CLOSED', 'The member is closed, and has no topics.');
    const least = isPrefix ? 0 : 1;
    if (typeof topic === 'string' && topic.length >= least && topic.length <= MAX_TOPIC_LENGTH)
      return;
    throw new UncordedError(
      'INVALID_TOPIC',
      `A ${isPrefix ? 'prefix' : 'topic'} must be a string of ${least} to ${MAX_TOPIC_LENGTH} characters.`,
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
    const matching = this.#subscribersOf(info.topic);
    if (matching.length === 0) return;
    // First, so that one message gets through however low the limit is.
    this.#context.budget.trim();
    const message = new Message(encoded, info);
    for (const all of matching) for (const subscription of all.keys()) subscription.add(message);
  }

  #subscribersOf(topic: string): Subscribers[] {
    const matching = this.#byPrefix.matching(topic);
    const exact = this.#byTopic.get(topic);
    if (exact) matching.push(exact);
    return matching;
  }

  #allSubscribers(): Subscribers[] {
    return [...this.#byTopic.values(), ...this.#byPrefix.values()];
  }

  /** One that is older than the link has missed what was published before. */
  #addPeerSubscription(outlet: Outlet, code: number, topic: string): void {
    if (outlet.topics.size + outlet.prefixes.size >= MAX_PEER_TOPICS)
      throw rules.malformed('it subscribes to too many topics');
    if (isAboutPrefix(code)) outlet.prefixes.set(topic, topic);
    else outlet.topics.add(topic);
    if (code === Step.resubscribe && this.#traffic.mayHavePublished(topic))
      outlet.add(Step.gap, topic);
    if (code === Step.resubscribePrefix && this.#traffic.mayHavePublishedUnder(topic))
      outlet.add(Step.prefixGap, topic);
  }

  #tellPeers(code: number, topic: string): void {
    const frame = this.#writer.add(code, topic).take();
    for (const outlet of this.#outlets.values()) {
      if (outlet.knowsPrefixes || !isAboutPrefix(code)) outlet.sendUrgently(frame);
    }
  }
}

const isAboutPrefix = (code: number) => code >= Step.subscribePrefix;

function addGaps(subscribers: Iterable<Subscribers>): void {
  for (const all of subscribers) for (const subscription of all.keys()) subscription.addGap();
}
