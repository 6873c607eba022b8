import { ClientError, invalidOption } from './errors.js';
import { followEvents } from './event-stream.js';
import type { Failover } from './failover.js';
import {
  type CallOptions,
  checkListener,
  checkNames,
  confirmation,
  escapeKey,
  withQuery,
} from './options.js';
import { bodyOf } from './values.js';

export interface MessageInfo {
  topic: string;
  /** The id of the member that it was published on. */
  from: string;
  /** Whether that is the member that this client is subscribed through. */
  local: boolean;
}

/** If it returns a promise, the next message waits for that. */
export type MessageListener<T = unknown> = (message: T, info: MessageInfo) => unknown;

export interface SubscribeOptions extends CallOptions {
  /** How many other members must know of the subscription before it opens, and reopens. */
  peers?: number | 'all';
  /** How long to wait for them, in milliseconds. */
  timeout?: number;
  /** Some messages may have been missed at this point, by the member or on the way from it. */
  onGap?(gap: { topic: string; cause: ClientError }): unknown;
  /** Told of each break and failed reconnection, and of what the listener throws. */
  onError?(error: unknown): void;
}

export async function publish(
  failover: Failover,
  topic: string,
  message: unknown,
  options: CallOptions,
): Promise<void> {
  checkNames(options, ['signal']);
  await failover.send({
    method: 'POST',
    path: pathOf(topic),
    ...bodyOf(message),
    signal: options.signal,
  });
}

export async function subscribe<T>(
  failover: Failover,
  topic: string,
  listener: MessageListener<T>,
  options: SubscribeOptions,
): Promise<() => void> {
  checkNames(options, ['peers', 'timeout', 'signal', 'onGap', 'onError']);
  checkListener(listener);
  const { signal, onGap, onError } = options;
  if (onGap !== undefined && typeof onGap !== 'function')
    throw invalidOption('"onGap" must be a function.');
  const { query, waitMs } = confirmation(options);
  return followEvents<MessageInfo & { message: T }>(
    failover,
    (event) => {
      if ('type' in event) return onGap?.({ topic, cause: event.cause });
      const { message, ...info } = event;
      return listener(message, info);
    },
    { path: withQuery(pathOf(topic), query), waitMs, signal, onError },
  );
}

function pathOf(topic: string): string {
  if (typeof topic === 'string' && topic !== '') return `/v1/topics/${escapeKey(topic)}`;
  throw new ClientError('INVALID_TOPIC', 'A topic must be a string, and not empty.');
}
