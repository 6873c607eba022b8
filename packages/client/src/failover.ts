import { setMaxListeners } from 'node:events';
import type { Readable } from 'node:stream';
import { type Answer, Attempt, type Request } from './attempt.js';
import { Endpoint, normalUrl, type StreamedAnswer } from './endpoint.js';
import { ClientError, hasCode } from './errors.js';
import { codeIn, problemOf } from './problem.js';
import { decodeValue } from './values.js';

export interface Call extends Request {
  /** Ask this member and no other. */
  url?: string;
  /** Whether sending it twice does no harm. By default all but a `POST` may be repeated. */
  isRepeatable?: boolean;
  /** Once it is sent, closing the client makes its outcome unknown, as closing a member does. */
  isAtomic?: boolean;
  /** How long each member has in all, in place of the time-out and `waitMs`. */
  limitMs?: number;
}

export interface Settings {
  urls: string[];
  token: string | undefined;
  timeoutMs: number;
  watchSilenceMs: number;
}

type Start<Body> = (endpoint: Endpoint, attempt: Attempt<Body>) => void;

const NO_SUCH_KEY: readonly string[] = ['NOT_FOUND', 'KEY_DELETED'];

const sendWhole: Start<Buffer> = (endpoint, attempt) => endpoint.send(attempt);

/** Sends each call to one member after another, for as long as that is safe. */
export class Failover {
  readonly settings: Settings;
  readonly #endpoints = new Map<string, Endpoint>();
  readonly #open = new Set<Attempt<unknown>>();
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
    return this.#run(call, sendWhole);
  }

  /** Like `send`, with `undefined` for those codes. No error is made, which would double the cost of a miss. */
  async find(call: Call, absentCodes = NO_SUCH_KEY): Promise<Answer | undefined> {
    const answer = await this.#run(call, sendWhole, absentCodes);
    return answer.status < 300 ? answer : undefined;
  }

  async json<T>(call: Call): Promise<T> {
    return decodeValue((await this.send(call)).body.toString());
  }

  /** Resolves with the headers. From then on only silence, the signal and `close` end the body. */
  async stream(call: Call): Promise<StreamedAnswer> {
    const answer = await this.#run<Readable>(call, (endpoint, attempt) => endpoint.open(attempt));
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
    for (const attempt of this.#open) attempt.abandon(this.closing.reason);
    await Promise.all([...this.#endpoints.values()].map((endpoint) => endpoint.close()));
  }

  async #run<Body>(
    call: Call,
    start: Start<Body>,
    absentCodes?: readonly unknown[],
  ): Promise<Answer<Body>> {
    this.#throwIfEnded(call);
    const faults: string[] = [];
    let cause: unknown;
    let mayHaveChanged: string | undefined;
    let noQuorum: unknown;
    const isRepeatable = call.isRepeatable ?? call.method !== 'POST';
    const limitMs = call.limitMs ?? this.settings.timeoutMs + (call.waitMs ?? 0);
    const first = this.#withoutAsking(call);
    let others: AsyncGenerator<Endpoint, undefined> | undefined;
    for (let endpoint = first; ; endpoint = undefined) {
      if (!endpoint) {
        others ??= this.#candidates(call, first);
        endpoint = (await others.next()).value;
        if (!endpoint) break;
        this.#throwIfEnded(call);
      }
      const attempt = new Attempt<Body>(call, limitMs);
      const stop = call.signal && onAbort([call.signal], (reason) => attempt.abandon(reason));
      this.#open.add(attempt as Attempt<unknown>);
      try {
        start(endpoint, attempt);
        const answer = await attempt.answer;
        if (answer.status >= 300 && !absentCodes?.includes(codeIn(answer as Answer))) {
          throw problemOf(answer as Answer);
        }
        if (!call.url) this.#current = endpoint.url;
        return answer as Answer<Body>;
      } catch (error) {
        const { wasSent } = attempt;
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
      } finally {
        this.#open.delete(attempt as Attempt<unknown>);
        stop?.();
      }
    }
    const list = faults.join('; ');
    if (mayHaveChanged) throw outcomeUnknown(list, cause, mayHaveChanged);
    if (noQuorum) throw noQuorum;
    const message = `No member could be reached (${list}). Check the URL, and that a member is running.`;
    throw new ClientError('UNREACHABLE', message, { cause });
  }

  /** The member to try first, if that needs no probe. */
  #withoutAsking({ url }: Call): Endpoint | undefined {
    const endpoint = this.#endpoint(url ? normalUrl(url) : this.#current);
    return url || this.settings.urls.length === 1 || endpoint.isReady ? endpoint : undefined;
  }

  /** Those that are ready, then those that are not, then those that did not answer. */
  async *#candidates(call: Call, tried: Endpoint | undefined): AsyncGenerator<Endpoint, undefined> {
    if (call.url) return;
    const { urls } = this.settings;
    const later = { 'not-ready': [] as Endpoint[], silent: [] as Endpoint[] };
    for (const url of new Set([this.#current, ...urls])) {
      const endpoint = this.#endpoint(url);
      if (endpoint === tried) continue;
      const readiness = await unlessAborted(endpoint.readiness(), call.signal);
      this.#throwIfEnded(call);
      if (readiness === 'ready') yield endpoint;
      else later[readiness].push(endpoint);
    }
    yield* later['not-ready'];
    yield* later.silent;
  }

  #endpoint(url: string): Endpoint {
    const known = this.#endpoints.get(url);
    if (known) return known;
    const endpoint = new Endpoint(url, this.settings.timeoutMs, this.settings.token);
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
