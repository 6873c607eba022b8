import type { Duplex } from 'node:stream';
import { codeOf } from '@uncorded/error';
import type { Clock, Timer } from '@uncorded/transport';
import { encodeFrame, type Frame, FrameReader } from './frames.js';

/** After this much work on one link's frames, timers and other links get their turn. */
const READ_SLICE_MS = 4;
/**
 * TLS finishes one write in each turn of the event loop, and Node lets no server raise its
 * high-water mark. Held to that mark, a link would carry one frame a turn and fall behind a writer.
 */
const TLS_WINDOW_BYTES = 1024 * 1024;

/** What decoders throw when the bytes are at fault. */
const GARBAGE_CODES = new Set(['FRAME_TOO_LARGE', 'MALFORMED_FRAME', 'MALFORMED']);

export interface LinkListener {
  /** Throwing closes the link. */
  frame(frame: Frame): void;
  /** Part of a frame has come. */
  receiving?(): void;
  drained?(): void;
  /** Called once, however the link ends. */
  closed?(cause: unknown): void;
}

export interface LinkOptions {
  readonly clock: Clock;
  readonly maxFrameBytes: number;
  readonly traffic: { bytesSent: number; bytesReceived: number };
  /** The peer sent what cannot be read. */
  onGarbage(error: unknown): void;
  /** Handling a frame failed for any other reason, which is a fault of this member's. */
  onFailure(error: unknown): void;
}

const ignoring: LinkListener = { frame() {} };

/** Frames in both directions over a transport's stream. */
export class Link {
  readonly reader: FrameReader;
  readonly #stream: Duplex;
  readonly #options: LinkOptions;
  /** The stream counts as full only with this much waiting. */
  readonly #windowBytes: number;
  readonly #closed: Promise<void>;
  #resolveClosed!: () => void;
  #listener = ignoring;
  #state: 'open' | 'ending' | 'closed' = 'open';
  #endTimer: Timer | undefined;
  #isCorked = false;
  #isFull = false;
  #isYielding = false;
  #hasInputEnded = false;
  #busyMs = 0;
  #awaitingQuiet: (() => void)[] = [];

  constructor(stream: Duplex, options: LinkOptions) {
    this.#stream = stream;
    this.#options = options;
    this.reader = new FrameReader(options.maxFrameBytes);
    this.#windowBytes = 'encrypted' in stream ? TLS_WINDOW_BYTES : 0;
    this.#closed = new Promise((resolve) => {
      this.#resolveClosed = resolve;
    });
    const inputEnded = () => {
      this.#hasInputEnded = true;
      this.#closeIfDone();
    };
    stream.on('data', (chunk: Uint8Array) => {
      options.traffic.bytesReceived += chunk.length;
      this.reader.push(chunk);
      if (!this.#isYielding) this.#read();
    });
    stream.on('drain', () => {
      this.#isFull = false;
      this.#listener.drained?.();
      for (const action of this.#awaitingQuiet.splice(0)) this.onceQuiet(action);
    });
    stream.on('end', inputEnded).on('close', inputEnded);
    stream.on('finish', () => this.#closeIfDone());
    stream.on('error', (error) => this.close(error));
    stream.resume();
  }

  /** Takes effect from the very next frame. With no listener, frames are dropped. */
  listen(listener = ignoring): void {
    this.#listener = listener;
  }

  /** Until the listener hears `drained`. */
  get isFull(): boolean {
    return this.#isFull && this.#stream.writable;
  }

  get unsentBytes(): number {
    return this.#stream.writableLength;
  }

  /** Always takes the frame. `false` asks the sender to wait for `drained`. */
  send(channel: number, body: Uint8Array): boolean {
    const stream = this.#stream;
    if (!stream.writable) return false;
    if (!this.#isCorked) {
      // All that is sent in one go leaves in one system call.
      this.#isCorked = true;
      stream.cork();
      process.nextTick(this.#uncork);
    }
    for (const chunk of encodeFrame(channel, body)) {
      this.#options.traffic.bytesSent += chunk.length;
      if (!stream.write(chunk) && stream.writableLength >= this.#windowBytes) this.#isFull = true;
    }
    return !this.#isFull;
  }

  /** Runs `action` once the sender has no more to send, unless the link closes first. */
  onceQuiet(action: () => void): void {
    // Waits a turn first, because a channel may gather a turn's writes, and send them as it ends.
    this.#options.clock.soon(() => {
      if (this.#isFull) this.#awaitingQuiet.push(action);
      else if (this.#stream.writable) action();
    });
  }

  /** Closes once the sender has no more to send and the peer has read it all, or at the timeout. */
  end(timeoutMs: number): Promise<void> {
    if (this.#state === 'open') {
      this.#state = 'ending';
      this.#endTimer = this.#options.clock.after(timeoutMs, () => this.close(), {
        keepAlive: true,
      });
      this.onceQuiet(() => this.#stream.end());
    }
    return this.#closed;
  }

  close(cause?: unknown): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#endTimer?.cancel();
    this.#stream.destroy();
    const listener = this.#listener;
    this.#listener = ignoring;
    listener.closed?.(cause);
    this.#resolveClosed();
  }

  readonly #uncork = (): void => {
    this.#isCorked = false;
    this.#stream.uncork();
  };

  #read(): void {
    const { clock } = this.#options;
    const sliceStart = clock.monotonic() - this.#busyMs;
    try {
      while (this.#state !== 'closed') {
        const frame = this.reader.next();
        if (!frame) break;
        this.#listener.frame(frame);
        this.#busyMs = clock.monotonic() - sliceStart;
        if (this.#busyMs >= READ_SLICE_MS) {
          this.#yieldTurn();
          return;
        }
      }
      if (this.reader.isWithinFrame) this.#listener.receiving?.();
    } catch (error) {
      if (GARBAGE_CODES.has(codeOf(error))) this.#options.onGarbage(error);
      else this.#options.onFailure(error);
      this.close(error);
    }
  }

  #yieldTurn(): void {
    this.#isYielding = true;
    this.#busyMs = 0;
    this.#stream.pause();
    this.#options.clock.soon(() => {
      this.#isYielding = false;
      this.#read();
      if (!this.#isYielding) this.#stream.resume();
      this.#closeIfDone();
    });
  }

  #closeIfDone(): void {
    if (!this.#hasInputEnded || this.#isYielding) return;
    const { writableFinished, destroyed } = this.#stream;
    const isStillSending = this.#state === 'ending' && !writableFinished && !destroyed;
    if (!isStillSending) this.close();
  }
}
