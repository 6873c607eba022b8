import { once } from 'node:events';
import {
  type IncomingMessage,
  maxHeaderSize,
  type RequestListener,
  Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { Logger } from '@uncorded/log';
import type { Limits } from '@uncorded/member';
import { formatAddress } from '@uncorded/transport';
import type { BufferBudget } from '../buffers/budget.js';
import { isPublicPath, rawPathOf } from '../routing/paths.js';
import { Connections } from './connections.js';
import { oneAtATime } from './pipelining.js';

/** How long requests that are under way may take to finish when the member closes. */
const REQUEST_GRACE_MS = 1_000;
const IDLE_SWEEP_MS = 10;
const MAX_TIMEOUT_SWEEP_MS = 1_000;

export interface HttpServerOptions {
  readonly limits: Limits;
  /** Shared by all of the member's servers. */
  readonly buffers: BufferBudget;
  readonly log: Logger;
  readonly onRequest: RequestListener;
  closeMember(): Promise<void>;
}

/** A member's HTTP server. Programs written for the original stop the whole member by closing it. */
export class MemberHttpServer extends Server {
  /** Node's own switch. Without it, a client that has finished sending loses the answers still due. */
  readonly httpAllowHalfOpen = true;
  readonly #closeMember: () => Promise<void>;
  readonly #connections: Connections;
  readonly #onSocketClose: (this: Socket) => void;

  constructor({ limits, buffers, log, onRequest, closeMember }: HttpServerOptions) {
    const { maxKeyBytes, maxConnections, requestTimeoutMs } = limits;
    super({
      // Node's usual room, and beside it two keys (a page's `prefix` and `after`), escaped in full.
      maxHeaderSize: maxHeaderSize + 2 * 3 * maxKeyBytes,
      headersTimeout: requestTimeoutMs,
      requestTimeout: requestTimeoutMs,
      // Node notices either time-out only at this interval, which is 30 s unless it is told.
      connectionsCheckingInterval: Math.min(Math.ceil(requestTimeoutMs / 4), MAX_TIMEOUT_SWEEP_MS),
    });
    const connections = new Connections(maxConnections);
    this.#connections = connections;
    this.#closeMember = closeMember;
    this.#onSocketClose = function () {
      connections.forget(this);
    };
    this.on('connection', (socket: Socket) => {
      buffers.cover(socket);
      connections.add(socket.on('close', this.#onSocketClose));
    });
    const admit = (request: IncomingMessage, response: ServerResponse) => {
      if (connections.markBusy(request.socket, response) || isPublicPath(rawPathOf(request.url!))) {
        onRequest(request, response);
      } else {
        response.writeHead(503, { 'retry-after': '1', 'content-length': 0, connection: 'close' });
        response.end();
      }
    };
    this.on('request', oneAtATime(buffers, admit));
    this.on('error', (err) => this.listening && log.error({ err }, 'cannot accept a connection'));
  }

  /**
   * Stops counting a connection that is upgraded, since links have their own limits. Not done in
   * an `upgrade` listener: once there is one, Node no longer serves such requests as plain HTTP.
   */
  override emit(event: string, ...args: unknown[]): boolean {
    if (event === 'upgrade') {
      const { socket } = args[0] as IncomingMessage;
      this.#connections.forget(socket.off('close', this.#onSocketClose));
    }
    return super.emit(event, ...args);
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
  port: number | string,
  error: unknown,
  advice: { port: string; host: string },
): UncordedError {
  const reasons: Record<string, string> = {
    EADDRINUSE:
      typeof port === 'string'
        ? `every port of the range is in use. Widen it with ${advice.port}.`
        : `the port is in use. Choose another with ${advice.port}.`,
    EACCES: `this user may not use the port. Choose one above 1023 with ${advice.port}.`,
    EADDRNOTAVAIL: `this machine has no such address. Check ${advice.host}.`,
    ENOTFOUND: `the name does not resolve. Check ${advice.host}.`,
  };
  const code = codeOf(error);
  const where =
    host === undefined || typeof port === 'string' ? `port ${port}` : formatAddress(host, port);
  return new UncordedError(
    code,
    `Cannot listen on ${where}: ${reasons[code] ?? messageOf(error)}`,
    { cause: error },
  );
}
