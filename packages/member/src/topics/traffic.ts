const MAX_COUNTED_TOPICS = 256;

export interface TopicTraffic {
  topic: string;
  /** On this member. */
  subscribers: number;
  published: number;
  /** From peers. */
  received: number;
}

export interface TopicStats {
  subscriptions: number;
  published: number;
  received: number;
  /** Messages that a slow peer or listener had no room for. */
  dropped: number;
  /** How often a listener was told that it may have missed some. */
  gaps: number;
  /** The 256 that most lately came into use. */
  topics: TopicTraffic[];
}

/** Counts messages, in all and for a bounded number of topics. */
export class Traffic {
  readonly totals = { published: 0, received: 0, dropped: 0, gaps: 0 };
  readonly #byTopic = new Map<string, { published: number; received: number }>();
  #hasForgottenPublishing = false;

  count(topic: string, way: 'published' | 'received'): void {
    this.totals[way]++;
    (this.#byTopic.get(topic) ?? this.#add(topic))[way]++;
  }

  mayHavePublished(topic: string): boolean {
    return this.#hasForgottenPublishing || (this.#byTopic.get(topic)?.published ?? 0) > 0;
  }

  mayHavePublishedUnder(prefix: string): boolean {
    const isUnder = (topic: string) => topic.startsWith(prefix) && this.mayHavePublished(topic);
    return this.#hasForgottenPublishing || [...this.#byTopic.keys()].some(isUnder);
  }

  stats(subscribersOf: (topic: string) => number): Omit<TopicStats, 'subscriptions'> {
    const topics = Array.from(this.#byTopic, ([topic, counts]) => ({
      topic,
      subscribers: subscribersOf(topic),
      ...counts,
    }));
    return { ...this.totals, topics };
  }

  #add(topic: string) {
    if (this.#byTopic.size === MAX_COUNTED_TOPICS) {
      const [oldest, { published }] = this.#byTopic.entries().next().value!;
      this.#hasForgottenPublishing ||= published > 0;
      this.#byTopic.delete(oldest);
    }
    const counts = { published: 0, received: 0 };
    this.#byTopic.set(topic, counts);
    return counts;
  }
}
