import { Duplex } from 'node:stream';
import { TransportError } from '../errors.js';
import type { SimulatedProcess } from './process.js';
import type { Wire } from './wire.js';

/** Bytes that may be sent and not yet read, as TCP's window and socket buffers allow. */
const WINDOW_BYTES = 256 * 1024;
/** A longer write is cut at random, since a stream keeps no boundaries. */
const MIN_SEGMENT_BYTES = 1400;
const MAX_SEGMENT_BYTES = 64 * 1024;
/** Stated, because Node's default differs between versions, and a seed must replay on all. */
const HIGH_WATER_MARK_BYTES = 16 * 1024;

type Segment = Buffer | 'end' | 'reset';

/** One end of a link. It behaves as a TCP socket that does not stay half-open. */
export class SimulatedLink extends Duplex {
  readonly process: SimulatedProcess;
  peer!: SimulatedLink;
  readonly #wire: Wire;
  /** The part of the current write that the window had no room for. */
  #unsent: { bytes: Buffer; done: () => void } | undefined;
  readonly #inFlight: Segment[] = [];
  readonly #unread: (Buffer | 'end')[] = [];
  #windowUsedBytes = 0;
  #readerIsFull = false;
  #endSent = false;
  #abandoned = false;
  #broken = false;

  static pair(wire: Wire, a: SimulatedProcess, b: SimulatedProcess) {
    const ends = [new SimulatedLink(wire, a), new SimulatedLink(wire, b)] as const;
    ends[0].peer = ends[1];
    ends[1].peer = ends[0];
    return ends;
  }

  private constructor(wire: Wire, process: SimulatedProcess) {
    super({ allowHalfOpen: false, highWaterMark: HIGH_WATER_MARK_BYTES });
    this.#wire = wire;
    this.process = process;
    this.on('error', () => {});
  }

  /** What the system does with a socket that is closed, or whose process is gone. */
  abandon(): void {
    this.#abandoned = true;
    this.#unsent = undefined;
    this.#sendEnd();
    if (this.#unread.splice(0).some((segment) => segment !== 'end')) this.#send('reset');
  }

  /** Loses all that is on its way here, and fails this end. */
  break(): void {
    if (this.#broken) return;
    this.#broken = true;
    this.process.post('delivery', () => {
      this.destroy(new TransportError('ECONNRESET', 'The link was reset. Dial again.'));
    });
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    if (this.#abandoned) return;
    this.#unsent = { bytes: chunk, done };
    this.#fillWindow();
  }

  override _final(done: () => void): void {
    this.#sendEnd();
    done();
  }

  override _read(): void {
    this.#readerIsFull = false;
    if (this.#unread.length > 0) this.process.post('delivery', () => this.#deliver());
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    // Node fails the queued writes only once the current one has been answered.
    const unanswered: ((error: Error) => void) | undefined = this.#unsent?.done;
    this.abandon();
    unanswered?.(error ?? new TransportError('ECANCELED', 'The link closed during a write.'));
    done(error);
  }

  #fillWindow(): void {
    const unsent = this.#unsent;
    if (!unsent) return;
    while (unsent.bytes.length > 0) {
      if (this.#windowUsedBytes >= WINDOW_BYTES) return;
      const spread = this.#wire.random.fraction() * (MAX_SEGMENT_BYTES - MIN_SEGMENT_BYTES);
      const segment = Buffer.from(unsent.bytes.subarray(0, MIN_SEGMENT_BYTES + Math.floor(spread)));
      unsent.bytes = unsent.bytes.subarray(segment.length);
      this.#windowUsedBytes += segment.length;
      this.process.traffic.linkBytesSent += segment.length;
      this.#send(segment);
    }
    this.#unsent = undefined;
    unsent.done();
  }

  #sendEnd(): void {
    if (!this.#endSent) this.#send('end');
    this.#endSent = true;
  }

  #send(segment: Segment): void {
    this.#inFlight.push(segment);
    // Whichever signal comes first brings the oldest segment, so delays cannot reorder bytes.
    const arrive = () => this.peer.#arrive(this.#inFlight.shift()!);
    const bytes = typeof segment === 'string' ? 0 : segment.length;
    this.#wire.carry(this.process.address, this.peer.process.address, arrive, bytes);
  }

  #arrive(segment: Segment): void {
    if (this.#broken) return;
    if (this.#abandoned) {
      if (typeof segment !== 'string') this.#send('reset');
    } else if (segment === 'reset') {
      this.break();
    } else {
      this.#unread.push(segment);
      this.process.perform('delivery', () => this.#deliver());
    }
  }

  #deliver(): void {
    while (!this.#readerIsFull && this.#unread.length > 0) {
      const segment = this.#unread.shift()!;
      if (segment === 'end') {
        this.push(null);
        // As on a socket, an end with nothing before it is seen even if nobody reads.
        this.read(0);
      } else {
        this.peer.#openWindow(segment.length);
        this.#readerIsFull = !this.push(segment);
      }
    }
  }

  #openWindow(freedBytes: number): void {
    this.#windowUsedBytes -= freedBytes;
    if (!this.#unsent) return;
    this.#wire.timeline.at(this.#wire.drawArrivalMs(), () => {
      this.process.perform('delivery', () => this.#fillWindow());
    });
  }
}
