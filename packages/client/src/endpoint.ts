import type { Readable } from 'node:stream';
import type { Pool } from 'undici';
import { type Answer, Attempt, type Request } from './attempt.js';
import { Batches } from './batches.js';
import { invalidOption } from './errors.js';
import { limits } from './limits.js';
import { type Receiver, StreamReceiver, WholeReceiver } from './receivers.js';

export type StreamedAnswer = Answer<Readable>;

const DEFAULT_PORT = '8199';

export type Readiness = 'ready' | 'not-ready' | 'silent';

/** The connections to one member. Idle ones keep no process alive. */
export class Endpoint {
  readonly url: string;
  readonly #basePath: string;
  readonly #pool: Pool;
  readonly #authorization: string | undefined;
  readonly #batches: Batches;
  readonly #probeTimeoutMs: number;
  #readiness: Promise<Readiness> | undefined;
  #isReady = false;

  constructor(url: string, timeoutMs: number, token: string | undefined) {
    const { origin } = new URL(url);
    this.url = url;
    this.#basePath = url.slice(origin.length);
    this.#probeTimeoutMs = Math.min(timeoutMs, limits.probeTimeoutMs);
    this.#authorization = token && `Bearer ${token}`;
    this.#batches = new Batches(url, (request, receiver) => this.#dispatch(request, receiver));
    // undici's main entry would install a global dispatcher, which the application's `fetch` obeys.
    const BarePool: typeof Pool = require('undici/lib/dispatcher/pool.js');
    this.#pool = new BarePool(origin, { headersTimeout: 0, connect: { timeout: timeoutMs } });
    // The next connection may reach a new process, which has yet to catch up.
    this.#pool.on('disconnect', () => this.forgetReadiness());
  }

  /** Whether a yes is remembered. */
  get isReady(): boolean {
    return this.#isReady;
  }

  /** Asks `/readyz`. Only a yes is remembered, until a connection ends or a call fails. */
  readiness(): Promise<Readiness> {
    if (this.#readiness) return this.#readiness;
    const asked = this.#probe().then((readiness) => {
      if (readiness !== 'ready') this.forgetReadiness();
      else if (this.#readiness === asked) this.#isReady = true;
      return readiness;
    });
    this.#readiness = asked;
    return asked;
  }

  forgetReadiness(): void {
    this.#readiness = undefined;
    this.#isReady = false;
  }

  send(attempt: Attempt): void {
    this.#batches.send(attempt);
  }

  open(attempt: Attempt<Readable>): void {
    this.#dispatch(attempt.request, new StreamReceiver(this.url, attempt));
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  /** The path is sent as it is: a `URL` would resolve the keys `.` and `..`. */
  #dispatch(request: Request, receiver: Receiver, authorization = this.#authorization): void {
    const { method, path, body, silenceMs = 0 } = request;
    const headers = authorization ? { ...request.headers, authorization } : request.headers;
    this.#pool.dispatch(
      { method, path: this.#basePath + path, headers, body, bodyTimeout: silenceMs },
      receiver,
    );
  }

  async #probe(): Promise<Readiness> {
    const attempt = new Attempt({ method: 'GET', path: '/readyz' }, this.#probeTimeoutMs);
    this.#dispatch(attempt.request, new WholeReceiver(this.url, attempt), '');
    try {
      // A proxy that does not pass this path on says nothing against the member.
      return (await attempt.answer).status < 500 ? 'ready' : 'not-ready';
    } catch {
      return 'silent';
    }
  }
}

/** Takes a URL, a `host:port` or a host. The message leaves the text out, since it may hold a password. */
export function normalUrl(text: unknown): string {
  const trimmed = typeof text === 'string' ? text.trim() : '';
  const hasScheme = trimmed.includes('://');
  const full = hasScheme ? trimmed : `http://${trimmed}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw invalidOption("A member's URL must look like http://127.0.0.1:8199, or host:port.");
  }
  if (url.username || url.password) {
    throw invalidOption("A member's URL takes no user or password. Give a token instead.");
  }
  // A bare host means what it does in a member's `join`, and not a web server's port.
  if (!hasScheme && !/^[^/]*:\d+(\/|$)/.test(trimmed)) url.port = DEFAULT_PORT;
  return url.origin + url.pathname.replace(/\/+$/, '');
}
