import { setMaxListeners } from 'node:events';
import { Endpoint, type Exchange, normalUrl, readAll, type StreamedAnswer } from './endpoint.js';
import { ClientError, hasCode } from './errors.js';
import { problemOf } from './problem.js';
import { decodeValue } from './values.js';

export interface Call extends Omit<Exchange, 'signal' | 'onSent'> {
  signal?: AbortSignal;
  /** Ask this member and no other. */
  url?: string;
  /** How long the member may hold the request, on top of the time-out. */
  waitMs?: number;
  /** Whether sending it twice does no harm. By default all but a `POST` may be repeated. */
  isRepeatable?: boolean;
  /** It changes nothing, whatever its method. */
  isRead?: boolean;
  /** Once it is sent, closing the client makes its outcome unknown, as closing a member does. */
  isAtomic?: boolean;
  /** How long each member has in all, in place of the time-out and `waitMs`. */
  limitMs?: number;
}

export interface Answer extends Omit<StreamedAnswer, 'body'> {
  body: Buffer;
}

export interface Settings {
  urls: string[];
  token: string | undefined;
  timeoutMs: number;
  watchSilenceMs: number;
}

type Read<T> = (answer: StreamedAnswer) => T | Promise<T>;

/** Sends each call to one member after another, for as long as that is safe. */
export class Failover {
  readonly settings: Settings;
  readonly #endpoints = new Map<string, Endpoint>();
  readonly #closing = new AbortController();
  /** Calls stay with the member that last answered, so that a caller reads its own writes. */
  #current: string;

  constructor(settings: Settings) {
    this.settings = settings;
    this.#current = settings.urls[0]!;
    setMaxListeners(0, this.#closing.signal);
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** A break in the answer's body counts as no answer. */
  send(call: Call): Promise<Answer> {
    return this.#run(call, async (answer) => ({ ...answer, body: await readAll(answer.body) }));
  }

  /** Like `send`, with `undefined` for a key that is not there. */
  find(call: Call): Promise<Answer | undefined> {
    return this.send(call).catch((error) => {
      if (hasCode(error, 'NOT_FOUND') || hasCode(error, 'KEY_DELETED')) return undefined;
      throw error;
    });
  }

  async json<T>(call: Call): Promise<T> {
    return decodeValue((await this.send(call)).body.toString());
  }

  /** Resolves with the headers. From then on only silence, the signal and `close` end the body. */
  async stream(call: Call): Promise<StreamedAnswer> {
    const answer = await this.#run(call, (head) => head);
    const stop = onAbort([call.signal, this.closing], (reason) => answer.body.destroy(reason));
    answer.body.once('close', stop);
    if (answer.body.destroyed) stop();
    return answer;
  }

  /** Makes a member prove that it is ready before it is used again. */
  forgetReadiness(url: string): void {
    this.#endpoints.get(url)?.forgetReadiness();
  }

  async close(): Promise<void> {
    this.#closing.abort(new ClientError('CLOSED', 'This client is closed. Create another.'));
    await Promise.all([...this.#endpoints.values()].map((endpoint) => endpoint.close()));
  }

  async #run<T>(call: Call, read: Read<T>): Promise<T> {
    const faults: string[] = [];
    let cause: unknown;
    let mayHaveChanged: string | undefined;
    let noQuorum: unknown;
    const isRepeatable = call.isRepeatable ?? call.method !== 'POST';
    for await (const endpoint of this.#candidates(call)) {
      let wasSent = false;
      try {
        const result = await this.#attempt(endpoint, call, read, () => {
          wasSent = true;
        });
        if (!call.url) this.#current = endpoint.url;
        return result;
      } catch (error) {
        if (call.isAtomic && wasSent && this.closing.aborted) {
          throw outcomeUnknown('the client was closed', error, endpoint.url);
        }
        this.#throwIfEnded(call);
        // This member changed nothing, and another may be on the majority's side.
        if (hasCode(error, 'NO_QUORUM') || (hasCode(error, 'CUT_OFF') && isRead(call))) {
          noQuorum = error;
          continue;
        }
        if (isVerdict(error) && !(isRepeatable && hasCode(error, 'OUTCOME_UNKNOWN'))) {
          if (!call.url) this.#current = endpoint.url;
          throw error;
        }
        endpoint.forgetReadiness();
        cause = error;
        faults.push(`${endpoint.url}: ${describe(error)}`);
        // A member that says CLOSED has changed nothing.
        if (!wasSent || hasCode(error, 'CLOSED') || isRead(call)) continue;
        mayHaveChanged = endpoint.url;
        if (!isRepeatable) break;
      }
    }
    const list = faults.join('; ');
    if (mayHaveChanged) throw outcomeUnknown(list, cause, mayHaveChanged);
    if (noQuorum) throw noQuorum;
    const message = `No member could be reached (${list}). Check the URL, and that a member is running.`;
    throw new ClientError('UNREACHABLE', message, { cause });
  }

  async #attempt<T>(endpoint: Endpoint, call: Call, read: Read<T>, onSent: () => void): Promise<T> {
    const { method, path, body, silenceMs, waitMs = 0 } = call;
    const { token, timeoutMs } = this.settings;
    const headers = { ...call.headers, ...(token && { authorization: `Bearer ${token}` }) };
    const attempt = new AbortController();
    const { signal } = attempt;
    const stop = onAbort([call.signal, this.closing], (reason) => attempt.abort(reason));
    const { limitMs = timeoutMs + waitMs } = call;
    const timer = setTimeout(() => attempt.abort(new Error(`no answer in ${limitMs} ms`)), limitMs);
    try {
      const answer = await endpoint.open({
        method,
        path,
        headers,
        body,
        signal,
        silenceMs,
        onSent,
      });
      if (answer.status >= 300) throw await problemOf(answer);
      return await read(answer);
    } finally {
      clearTimeout(timer);
      stop();
    }
  }

  /** Those that are ready, then those that are not, then those that did not answer. */
  async *#candidates(call: Call): AsyncGenerator<Endpoint> {
    this.#throwIfEnded(call);
    const { urls } = this.settings;
    if (call.url || urls.length === 1) {
      yield this.#endpoint(call.url ? normalUrl(call.url) : this.#current);
      return;
    }
    const later = { 'not-ready': [] as Endpoint[], silent: [] as Endpoint[] };
    for (const url of new Set([this.#current, ...urls])) {
      const endpoint = this.#endpoint(url);
      const readiness = await unlessAborted(endpoint.readiness(), call.signal);
      this.#throwIfEnded(call);
      if (readiness === 'ready') yield endpoint;
      else later[readiness].push(endpoint);
    }
    yield* later['not-ready'];
    yield* later.silent;
  }

  #endpoint(url: string): Endpoint {
    const endpoint = this.#endpoints.get(url) ?? new Endpoint(url, this.settings.timeoutMs);
    this.#endpoints.set(url, endpoint);
    return endpoint;
  }

  #throwIfEnded({ signal }: Call): void {
    signal?.throwIfAborted();
    this.closing.throwIfAborted();
  }
}

const isRead = (call: Call) => call.isRead ?? (call.method === 'GET' || call.method === 'HEAD');

function outcomeUnknown(why: string, cause: unknown, url: string): ClientError {
  const message = `The request was sent but not answered (${why}). It may have taken effect: check before you repeat it.`;
  return new ClientError('OUTCOME_UNKNOWN', message, { cause, url });
}

/** Whether this is the call's answer. A bare 5xx is a proxy's, or an overloaded member's. */
function isVerdict(error: unknown): boolean {
  if (!(error instanceof ClientError) || error.code === 'CLOSED') return false;
  const { code, status = 0 } = error;
  return !(code === 'BAD_ANSWER' && (status >= 500 || status === 408));
}

function describe(error: unknown): string {
  const { code, message, status } = error as ClientError;
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (code === 'CLOSED') return 'it is closing';
  return status ? `status ${status}` : message || code;
}

/** Returns the function that stops listening. `AbortSignal.any` leaks on a long-lived signal. */
export function onAbort(
  signals: (AbortSignal | undefined)[],
  listener: (reason: Error) => void,
): () => void {
  const relay = (event: Event) => listener((event.target as AbortSignal).reason);
  for (const signal of signals) {
    if (signal?.aborted) listener(signal.reason);
    else signal?.addEventListener('abort', relay);
  }
  return () => {
    for (const signal of signals) signal?.removeEventListener('abort', relay);
  };
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const stop = onAbort([signal], reject);
    promise.then(resolve, reject).finally(stop);
  });
}
