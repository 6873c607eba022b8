import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { Dispatcher, Pool } from 'undici';
import { ClientError, invalidOption } from './errors.js';
import { limits } from './limits.js';

export interface Exchange {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** Ends the exchange at any stage, its body included. */
  signal: AbortSignal;
  /** The longest pause in the answer's body. */
  silenceMs?: number;
  /** Called as the first byte is about to leave. Until then the member knows nothing of it. */
  onSent?(): void;
}

export interface StreamedAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Readable;
  /** The member that answered. */
  url: string;
}

const DEFAULT_PORT = '8199';

export type Readiness = 'ready' | 'not-ready' | 'silent';

/** The connections to one member. Idle ones keep no process alive. */
export class Endpoint {
  readonly url: string;
  readonly #basePath: string;
  readonly #pool: Pool;
  readonly #probeTimeoutMs: number;
  #readiness: Promise<Readiness> | undefined;

  constructor(url: string, timeoutMs: number) {
    const { origin } = new URL(url);
    this.url = url;
    this.#basePath = url.slice(origin.length);
    this.#probeTimeoutMs = Math.min(timeoutMs, limits.probeTimeoutMs);
    // undici's main entry would install a global dispatcher, which the application's `fetch` obeys.
    const BarePool: typeof Pool = require('undici/lib/dispatcher/pool.js');
    this.#pool = new BarePool(origin, { headersTimeout: 0, connect: { timeout: timeoutMs } });
    // The next connection may reach a new process, which has yet to catch up.
    this.#pool.on('disconnect', () => this.forgetReadiness());
  }

  /** Asks `/readyz`. Only a yes is remembered, until a connection ends or a call fails. */
  readiness(): Promise<Readiness> {
    this.#readiness ??= this.#probe().then((readiness) => {
      if (readiness !== 'ready') this.forgetReadiness();
      return readiness;
    });
    return this.#readiness;
  }

  forgetReadiness(): void {
    this.#readiness = undefined;
  }

  /** The path is sent as it is: a `URL` would resolve the keys `.` and `..`. */
  open({ path, signal, silenceMs = 0, onSent, ...request }: Exchange): Promise<StreamedAnswer> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let controller: Dispatcher.DispatchController | undefined;
      let body: Readable | undefined;
      const finish = () => signal.removeEventListener('abort', abort);
      const fail = (error: Error) => {
        finish();
        reject(error);
        body?.destroy(error);
      };
      const abort = () => {
        fail(signal.reason);
        controller?.abort(signal.reason);
      };
      signal.addEventListener('abort', abort);

      this.#pool.dispatch(
        { ...request, path: this.#basePath + path, bodyTimeout: silenceMs },
        {
          onRequestStart(started) {
            controller = started;
            if (signal.aborted) started.abort(signal.reason);
            else onSent?.();
          },
          onResponseStart: (started, status, headers) => {
            if (status < 200) return;
            body = new Readable({
              read: () => started.resume(),
              destroy(error, done) {
                controller?.abort(error ?? new Error('The answer was not read to its end.'));
                done(error);
              },
            });
            // The body may fail before anyone reads it. A later reader finds it destroyed.
            body.on('error', () => {});
            resolve({ status, headers, body, url: this.url });
          },
          onResponseData(started, chunk) {
            if (!body!.push(chunk)) started.pause();
          },
          onResponseEnd() {
            finish();
            controller = undefined;
            body!.push(null);
          },
          onResponseError(_, error) {
            controller = undefined;
            fail(error);
          },
        },
      );
    });
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  async #probe(): Promise<Readiness> {
    try {
      const signal = AbortSignal.timeout(this.#probeTimeoutMs);
      const { status, body } = await this.open({ method: 'GET', path: '/readyz', signal });
      await readAll(body);
      // A proxy that does not pass this path on says nothing against the member.
      return status < 500 ? 'ready' : 'not-ready';
    } catch {
      return 'silent';
    }
  }
}

export async function readAll(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body) {
    bytes += chunk.length;
    if (bytes > limits.maxReplyBytes) throw replyTooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function replyTooLarge(): ClientError {
  return new ClientError('BAD_ANSWER', `The answer is over ${limits.maxReplyBytes} bytes.`);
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
