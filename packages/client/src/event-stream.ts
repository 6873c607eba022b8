import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isError } from '@uncorded/error/internal';
import { systemRandom } from '@uncorded/transport';
import { Backoff } from '@uncorded/transport/internal';
import type { StreamedAnswer } from './endpoint.js';
import { ClientError } from './errors.js';
import { type Failover, onAbort } from './failover.js';
import { limits } from './limits.js';
import type { CallOptions } from './options.js';
import { replyTooLarge } from './receivers.js';
import { decodeValue } from './values.js';

/** The watch broke and is open again. Changes in between are lost, so read again what you need. */
export interface Gap {
  type: 'gap';
  cause: ClientError;
}

interface Subject<Event> extends CallOptions {
  /** With its query. */
  path: string;
  /** How long the member may take to open the stream, on top of the time-out. */
  waitMs?: number;
  onError?(error: unknown): void;
  /** What the listener gets first, each time that the stream has opened. */
  present?(url: string, signal: AbortSignal): AsyncIterable<Event>;
}

/** Resolves once the stream is open, with the function that ends it. It reopens after each break. */
export async function followEvents<Event>(
  failover: Failover,
  listener: (event: Event | Gap) => unknown,
  { path, waitMs, signal: given, onError, present }: Subject<Event>,
): Promise<() => void> {
  const ending = new AbortController();
  const { signal } = ending;
  const release = onAbort([given, failover.closing], (reason) => ending.abort(reason));

  async function open(): Promise<StreamedAnswer> {
    const silenceMs = failover.settings.watchSilenceMs;
    const stream = await failover.stream({ method: 'GET', path, signal, silenceMs, waitMs });
    if (stream.headers['content-type']?.startsWith('text/event-stream')) return stream;
    stream.body.destroy();
    throw new ClientError('BAD_ANSWER', `${stream.url} sent no events. Check that it is a member.`);
  }

  async function tell(event: Event | Gap): Promise<void> {
    signal.throwIfAborted();
    try {
      await listener(event);
    } catch (error) {
      if (onError) onError(error);
      else process.emitWarning(isError(error) ? error : String(error));
    }
  }

  /** Resolves with why the stream ended. */
  async function follow({ body, url }: StreamedAnswer, gap?: Gap): Promise<ClientError> {
    try {
      if (gap) await tell(gap);
      for await (const event of present?.(url, signal) ?? []) await tell(event);
      for await (const event of eventsIn<Event>(body)) await tell(event);
      return new ClientError('WATCH_INTERRUPTED', `${url} ended the watch.`, { url });
    } catch (cause) {
      if (cause instanceof ClientError) return cause;
      return new ClientError('WATCH_INTERRUPTED', `The watch on ${url} broke.`, { url, cause });
    } finally {
      body.destroy();
      failover.forgetReadiness(url);
    }
  }

  // With jitter, since all of a member's watchers lose it at once.
  const backoff = new Backoff(systemRandom, limits.firstReconnectMs, limits.maxReconnectMs);
  async function reopen(): Promise<StreamedAnswer | undefined> {
    while (!signal.aborted) {
      try {
        await sleep(backoff.nextMs(), undefined, { signal });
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
      if (performance.now() - openedAt > limits.maxReconnectMs) backoff.reset();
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
async function* eventsIn<Event>(body: Readable): AsyncGenerator<Event | Gap> {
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
      } else if (name === 'gap') {
        const cause = new ClientError(
          'MESSAGES_MISSED',
          'The member may have missed some messages.',
        );
        yield { type: 'gap', cause };
      } else if (name === '' && line.startsWith('data:')) {
        yield decodeValue(line.slice('data:'.length));
      }
    }
  }
}
