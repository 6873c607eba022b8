import type { IncomingHttpHeaders } from 'node:http';

export interface Request {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** The longest pause in the answer's body. */
  silenceMs?: number;
  /** It neither streams nor waits, so it may go with the others of its turn. */
  isBatchable?: boolean;
  signal?: AbortSignal;
  /** How long the member may hold the request, on top of the time-out. */
  waitMs?: number;
  /** It changes nothing, whatever its method. */
  isRead?: boolean;
}

export interface Answer<Body = Buffer> {
  status: number;
  headers: IncomingHttpHeaders;
  body: Body;
  /** The member that answered. */
  url: string;
}

/** One request to one member, until it has an answer, fails or runs out of time. */
export class Attempt<Body = Buffer> {
  readonly request: Request;
  readonly answer: Promise<Answer<Body | Buffer>>;
  /** Set as the first byte is about to leave. Until then the member knows nothing of it. */
  wasSent = false;
  isOver = false;
  /** For whoever carries it, to stop if nobody else needs that request. */
  onAbandoned: ((reason: Error) => void) | undefined;
  readonly #timer: NodeJS.Timeout;
  #resolve!: (answer: Answer<Body | Buffer>) => void;
  #reject!: (error: Error) => void;

  constructor(request: Request, limitMs: number) {
    this.request = request;
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#timer = setTimeout(() => this.abandon(new Error(`no answer in ${limitMs} ms`)), limitMs);
  }

  resolve(answer: Answer<Body | Buffer>): void {
    this.#end();
    this.#resolve(answer);
  }

  fail(error: Error): void {
    this.#end();
    this.#reject(error);
  }

  abandon(reason: Error): void {
    if (this.isOver) return;
    this.fail(reason);
    this.onAbandoned?.(reason);
  }

  #end(): void {
    this.isOver = true;
    clearTimeout(this.#timer);
  }
}
