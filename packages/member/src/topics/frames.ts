import { encoding, rules } from '@uncorded/store';

export const MAX_TOPIC_LENGTH = 1024;
export const PREFIX_FEATURE = 'topic-prefixes';

/** A frame is a run of steps, each one of these bytes and its MessagePack fields. */
export const Step = {
  /** A topic. It holds for the steps after it in this frame. */
  topic: 1,
  /** A value. */
  message: 2,
  /** Some of the topic's messages were not sent. */
  gap: 3,
  subscribe: 4,
  unsubscribe: 5,
  /** As `subscribe`, for a subscription that is older than this link. */
  resubscribe: 6,
  /** The sender is leaving, and has sent all that it published. */
  end: 7,
  // These take the topic as a prefix. Only a peer with `PREFIX_FEATURE` is sent one.
  subscribePrefix: 8,
  unsubscribePrefix: 9,
  resubscribePrefix: 10,
  prefixGap: 11,
} as const;

export interface ReadStep {
  readonly code: number;
  readonly topic: string;
  /** With `message`. */
  readonly encoded: string;
}

export class FrameWriter {
  readonly #writer = new encoding.Writer();
  #topic: string | undefined;

  get length(): number {
    return this.#writer.length;
  }

  add(code: number, topic: string, encoded?: string): this {
    if (topic !== this.#topic) this.#writer.byte(Step.topic).string(topic);
    this.#topic = topic;
    this.#writer.byte(code);
    if (encoded !== undefined) this.#writer.encoded(encoded);
    return this;
  }

  take(): Uint8Array {
    this.#topic = undefined;
    return this.#writer.take();
  }
}

/** Checks all of the frame before it returns any of it. */
export function readSteps(frame: Uint8Array): ReadStep[] {
  const reader = new encoding.Reader(frame);
  const steps: ReadStep[] = [];
  let topic: string | undefined;
  while (!reader.isAtEnd) {
    const code = reader.byte();
    if (code === Step.topic) topic = reader.string();
    if (
      topic === undefined ||
      topic.length > MAX_TOPIC_LENGTH ||
      code < 1 ||
      code > Step.prefixGap
    ) {
      throw rules.malformed('a step about topics is unknown or out of place');
    }
    if (code === Step.topic) continue;
    steps.push({ code, topic, encoded: code === Step.message ? reader.encoded() : '' });
  }
  return steps;
}
