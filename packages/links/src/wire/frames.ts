import { UncordedError } from '@uncorded/error';

/** Carries the hello, a refusal and the notices of a leave. */
export const CONTROL_CHANNEL = 0;

/** On the wire: the length of the body as a varint, the channel as one byte, and the body. */
export interface Frame {
  readonly channel: number;
  readonly body: Uint8Array;
}

const MAX_LENGTH_BYTES = 5;
/** Up to here, one copy is cheaper than a second write. */
const MAX_COPIED_BODY_BYTES = 4096;
const FIRST_BUFFER_BYTES = 64 * 1024;
const EMPTY: Uint8Array = new Uint8Array(0);

/** The chunks to write for one frame. A large body is passed on, not copied. */
export function encodeFrame(channel: number, body: Uint8Array): Uint8Array[] {
  let headerBytes = 2;
  for (let rest = body.length >>> 7; rest > 0; rest >>>= 7) headerBytes++;
  const isCopied = body.length <= MAX_COPIED_BODY_BYTES;
  const head = Buffer.allocUnsafe(headerBytes + (isCopied ? body.length : 0));
  let offset = 0;
  let length = body.length;
  for (; length >= 0x80; length >>>= 7) head[offset++] = (length & 0x7f) | 0x80;
  head[offset++] = length;
  head[offset++] = channel;
  if (!isCopied) return [head, body];
  head.set(body, offset);
  return [head];
}

/** Cuts a byte stream into frames, in time and memory linear in the bytes that have come. */
export class FrameReader {
  #maxBodyBytes: number;
  #maxBytesByChannel: ReadonlyMap<number, number> | undefined;
  readonly #chunks: Uint8Array[] = [];
  #offset = 0;

  #expecting: 'length' | 'channel' | 'body' = 'length';
  #length = 0;
  #lengthBytes = 0;
  #channel = 0;
  #body = EMPTY;
  #filled = 0;

  constructor(maxBodyBytes: number) {
    this.#maxBodyBytes = maxBodyBytes;
  }

  /** A channel that is not listed gets the largest limit. */
  limitChannels(maxBytesByChannel: ReadonlyMap<number, number>): void {
    this.#maxBytesByChannel = maxBytesByChannel;
    this.#maxBodyBytes = Math.max(this.#maxBodyBytes, ...maxBytesByChannel.values());
  }

  get isWithinFrame(): boolean {
    return this.#lengthBytes > 0;
  }

  push(chunk: Uint8Array): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
  }

  /** The next whole frame, if it has come. Throws as soon as a length is seen to be wrong. */
  next(): Frame | undefined {
    for (let chunk = this.#chunks[0]; chunk; chunk = this.#chunks[0]) {
      if (this.#expecting === 'body') this.#readBody(chunk);
      else this.#readHeader(chunk[this.#offset++]!);
      if (this.#offset === chunk.length) {
        this.#chunks.shift();
        this.#offset = 0;
      }
      if (this.#expecting === 'body' && this.#filled === this.#length) return this.#takeFrame();
    }
    return undefined;
  }

  #readHeader(byte: number): void {
    if (this.#expecting === 'channel') {
      this.#checkLength(this.#maxBytesByChannel?.get(byte) ?? this.#maxBodyBytes);
      this.#channel = byte;
      this.#expecting = 'body';
      return;
    }
    this.#length += (byte & 0x7f) * 2 ** (7 * this.#lengthBytes++);
    this.#checkLength(this.#maxBodyBytes);
    if (byte < 0x80) this.#expecting = 'channel';
    else if (this.#lengthBytes === MAX_LENGTH_BYTES) {
      throw new UncordedError('MALFORMED_FRAME', 'The length of a frame does not end.');
    }
  }

  #checkLength(maxBytes: number): void {
    if (this.#length <= maxBytes) return;
    throw new UncordedError(
      'FRAME_TOO_LARGE',
      `A frame is over the limit of ${maxBytes} bytes. Give all members the same limits.`,
    );
  }

  #readBody(chunk: Uint8Array): void {
    const piece = chunk.subarray(this.#offset, this.#offset + this.#length - this.#filled);
    const filled = this.#filled + piece.length;
    if (piece.length === this.#length) this.#body = piece;
    else {
      if (filled > this.#body.length) this.#grow(filled);
      this.#body.set(piece, this.#filled);
    }
    this.#offset += piece.length;
    this.#filled = filled;
  }

  /** Grows with what has come, so that a declared length alone reserves little. */
  #grow(neededBytes: number): void {
    const size = Math.min(this.#length, Math.max(FIRST_BUFFER_BYTES, neededBytes * 4));
    const grown = Buffer.allocUnsafe(size);
    grown.set(this.#body.subarray(0, this.#filled));
    this.#body = grown;
  }

  #takeFrame(): Frame {
    const frame = { channel: this.#channel, body: this.#body };
    this.#expecting = 'length';
    this.#length = this.#lengthBytes = this.#filled = 0;
    this.#body = EMPTY;
    return frame;
  }
}
