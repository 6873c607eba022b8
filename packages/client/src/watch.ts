import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { replyTooLarge, type StreamedAnswer } from './endpoint.js';
import { ClientError, invalidOption } from './errors.js';
import { type Failover, onAbort } from './failover.js';
import { limits } from './limits.js';
import { type ListOptions, withQuery } from './options.js';
import { decodeValue } from './values.js';

export interface Change<V = unknown> {
  type: 'set' | 'delete' | 'expire';
  key: string;
  value?: V;
  /** Whether it was made on the member that is being watched. */
  local: boolean;
  collection: string;
  kind: 'map' | 'set';
}

/** What a listener gets: a `Change` whose `type` narrows its `value`. */
export type WatchedChange<V = unknown> = Change<V> &
  ({ type: 'set'; value: V } | { type: 'delete' } | { type: 'expire' });

/** The watch broke and is open again. Changes in between are lost, so read again what you need. */
export interface Gap {
  type: 'gap';
  cause: ClientError;
}

/** If it returns a promise, the next event waits for that. */
export type WatchListener<V = unknown> = (event: Change<V> | Gap) => unknown;

/** The same, for a listener that is written in the call: `type` then narrows `value`. */
export type NarrowingListener<V = unknown> = (event: WatchedChange<V> | Gap) => unknown;

export interface WatchOptions extends ListOptions {
  /** Told of each break and failed reconnection, and of what the listener throws. */
  onError?(error: unknown): void;
}

interface Subject<V> extends WatchOptions {
  collection?: string;
  /** The entries that the member holds, which the listener gets before its changes. */
  present?(url: string, signal: AbortSignal): AsyncIterable<WatchedChange<V>>;
}

/** Resolves once the stream is open, with the function that ends the watch. */
export async function watch<V>(
  failover: Failover,
  listener: NarrowingListener<V>,
  { collection, prefix, signal: given, onError, present }: Subject<V>,
): Promise<() => void> {
  if (typeof listener !== 'function') throw invalidOption('The listener must be a function.');
  const path = withQuery('/v1/watch', { collection, prefix });
  const ending = new AbortController();
  const { signal } = ending;
  const release = onAbort([given, failover.closing], (reason) => ending.abort(reason));

  async function open(): Promise<StreamedAnswer> {
    const silenceMs = failover.settings.watchSilenceMs;
    const stream = await failover.stream({ method: 'GET', path, signal, silenceMs });
    if (stream.headers['content-type']?.startsWith('text/event-stream')) return stream;
    stream.body.destroy();
    throw new ClientError('BAD_ANSWER', `${stream.url} sent no events. Check that it is a member.`);
  }

  async function tell(event: WatchedChange<V> | Gap): Promise<void> {
    signal.throwIfAborted();
    try {
      await listener(event);
    } catch (error) {
      if (onError) onError(error);
      else process.emitWarning(error instanceof Error ? error : String(error));
    }
  }

  /** Resolves with why the stream ended. */
  async function follow({ body, url }: StreamedAnswer, gap?: Gap): Promise<ClientError> {
    try {
      if (gap) await tell(gap);
      for await (const change of present?.(url, signal) ?? []) await tell(change);
      for await (const change of changesIn<V>(body)) await tell(change);
      return new ClientError('WATCH_INTERRUPTED', `${url} ended the watch.`, { url });
    } catch (cause) {
      if (cause instanceof ClientError) return cause;
      return new ClientError('WATCH_INTERRUPTED', `The watch on ${url} broke.`, { url, cause });
    } finally {
      body.destroy();
      failover.forgetReadiness(url);
    }
  }

  let delayMs: number = limits.firstReconnectMs;
  async function reopen(): Promise<StreamedAnswer | undefined> {
    while (!signal.aborted) {
      try {
        // With jitter, since all of a member's watchers lose it at once.
        await sleep(delayMs * (0.5 + Math.random() / 2), undefined, { signal });
        delayMs = Math.min(delayMs * 2, limits.maxReconnectMs);
        return await open();
      } catch (error) {
        if (!signal.aborted) onError?.(error);
      }
    }
    return undefined;
  }

  async function keepFollowing(first: StreamedAnswer): Promise<void> {
    let gap: Gap | undefined;
    for (let stream: StreamedAnswer | undefined = first; stream; stream = await reopen()) {
      const openedAt = performance.now();
      gap = { type: 'gap', cause: await follow(stream, gap) };
      if (!signal.aborted) onError?.(gap.cause);
      if (performance.now() - openedAt > limits.maxReconnectMs) delayMs = limits.firstReconnectMs;
    }
  }

  const first = await open().catch((error) => {
    release();
    throw error;
  });
  // A turn later, so that the listener can already call the function that ends the watch.
  setImmediate(() => keepFollowing(first).finally(release));
  return () => ending.abort();
}

/** A member writes each event's data on one line. */
async function* changesIn<V>(body: Readable): AsyncGenerator<WatchedChange<V>> {
  let partial = '';
  let name = '';
  for await (const chunk of body.setEncoding('utf8') as AsyncIterable<string>) {
    if (partial.length + chunk.length > limits.maxReplyBytes) throw replyTooLarge();
    const lines = chunk.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop()!;
    for (const line of lines) {
      if (line.startsWith('event:')) name = line.slice('event:'.length).trim();
      else if (line === '' || line === '\r') name = '';
      else if (name === 'overflow') {
        throw new ClientError('WATCH_OVERFLOW', 'The listener fell too far behind the changes.');
      } else if (name === '' && line.startsWith('data:')) {
        yield decodeValue(line.slice('data:'.length));
      }
    }
  }
}
