import { operations } from '@uncorded/api/internal';
import { ClientError, invalidOption } from './errors.js';
import { followEvents } from './event-stream.js';
import type { Failover } from './failover.js';
import { type CallOptions, checkListener, checkNames } from './options.js';
import { requestOf, send } from './requests.js';

export interface MessageInfo {
  topic: string;
  /** The id of the member that it was published on. */
  from: string;
  /** Whether that is the member that this client is subscribed through. */
  local: boolean;
}

/** If it returns a promise, the next message waits for that. */
export type MessageListener<T = unknown> = (message: T, info: MessageInfo) => unknown;

export interface SubscribeOptions<Subject = { topic: string }> extends CallOptions {
  /** How many other members must know of the subscription before it opens, and reopens. */
  peers?: number | 'all';
  /** How long to wait for them, in milliseconds. */
  timeout?: number;
  /** Some messages may have been missed at this point, by the member or on the way from it. */
  onGap?(gap: Subject & { cause: ClientError }): unknown;
  /** Told of each break and failed reconnection, and of what the listener throws. */
  onError?(error: unknown): void;
}

export async function publish(
  failover: Failover,
  topic: string,
  message: unknown,
  options: CallOptions,
): Promise<void> {
  await send(
    failover,
    operations.topic.publish,
    { name: checkTopic(topic), body: message },
    options,
  );
}

export async function subscribe<T>(
  failover: Failover,
  wanted: string | { prefix: string },
  listener: MessageListener<T>,
  options: SubscribeOptions<object>,
): Promise<() => void> {
  checkNames(options, ['peers', 'timeout', 'signal', 'onGap', 'onError']);
  checkListener(listener);
  const { onGap, onError, ...call } = options;
  if (onGap !== undefined && typeof onGap !== 'function')
    throw invalidOption('"onGap" must be a function.');
  const isPrefix = typeof wanted === 'object' && wanted !== null;
  if (isPrefix) checkNames(wanted, ['prefix']);
  const subject = isPrefix ? { prefix: wanted.prefix } : { topic: wanted };
  const { path, waitMs, signal } = isPrefix
    ? requestOf(operations.topic.subscribeByPrefix, wanted, call)
    : requestOf(operations.topic.subscribe, { name: checkTopic(wanted) }, call);
  return followEvents<MessageInfo & { message: T }>(
    failover,
    (event) => {
      if ('type' in event) return onGap?.({ ...subject, cause: event.cause });
      const { message, ...info } = event;
      return listener(message, info);
    },
    { path, waitMs, signal, onError },
  );
}

function checkTopic(topic: string): string {
  if (typeof topic === 'string' && topic !== '') return topic;
  throw new ClientError('INVALID_TOPIC', 'A topic must be a string, and not empty.');
}
