import { once } from 'node:events';
import { maxHeaderSize, type RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { formatAddress } from '@uncorded/transport';
import { codeOf, messageOf, UncordedError } from './errors.js';
import type { Logger } from './logger.js';

/** How long requests that are under way may take to finish when the member closes. */
const REQUEST_GRACE_MS = 1_000;
const IDLE_SWEEP_MS = 10;

export interface HttpServerOptions {
  readonly maxKeyBytes: number;
  readonly log: Logger;
  readonly onRequest: RequestListener;
  closeMember(): Promise<void>;
}

/** A member's HTTP server. Programs written for the original stop the whole member by closing it. */
export class MemberHttpServer extends Server {
  readonly #closeMember: () => Promise<void>;

  constructor({ maxKeyBytes, log, onRequest, closeMember }: HttpServerOptions) {
    // Node's usual room, and beside it two keys (a page's `prefix` and `after`), escaped in full.
    super({ maxHeaderSize: maxHeaderSize + 2 * 3 * maxKeyBytes }, onRequest);
    this.#closeMember = closeMember;
    this.on('error', (err) => this.listening && log.error({ err }, 'cannot accept a connection'));
  }

  override close(callback?: (error?: Error) => void): this {
    void this.#closeMember().then(() => callback?.());
    return this;
  }

  async start(host: string | undefined, port: number): Promise<AddressInfo> {
    // Without `exclusive`, the workers of node:cluster would share one socket.
    await once(this.listen({ host, port, exclusive: true }), 'listening');
    return this.address() as AddressInfo;
  }

  async stop(): Promise<void> {
    if (!this.listening) return;
    // A kept-alive connection whose request ends after `close` would otherwise stay for seconds.
    const sweep = setInterval(() => this.closeIdleConnections(), IDLE_SWEEP_MS);
    const deadline = setTimeout(() => this.closeAllConnections(), REQUEST_GRACE_MS);
    await new Promise((resolve) => super.close(resolve));
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}

/** `advice` names the options that set the port and the host. */
export function cannotListen(
  host: string | undefined,
  port: number,
  error: unknown,
  advice: { port: string; host: string },
): UncordedError {
  const reasons: Record<string, string> = {
    EADDRINUSE: `the port is in use. Choose another with ${advice.port}.`,
    EACCES: `this user may not use the port. Choose one above 1023 with ${advice.port}.`,
    EADDRNOTAVAIL: `this machine has no such address. Check ${advice.host}.`,
    ENOTFOUND: `the name does not resolve. Check ${advice.host}.`,
  };
  const code = codeOf(error);
  const where = host === undefined ? `port ${port}` : formatAddress(host, port);
  return new UncordedError(
    code,
    `Cannot listen on ${where}: ${reasons[code] ?? messageOf(error)}`,
    { cause: error },
  );
}
