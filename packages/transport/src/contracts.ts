import type { Duplex } from 'node:stream';

/** Carries small packets that may be lost, repeated or reordered. */
export interface DatagramTransport {
  /** The receiver owns the bytes that it is given. */
  bind(receive: (bytes: Uint8Array, from: string) => void): Promise<Endpoint>;
}

export interface Endpoint {
  /** Opaque to everything above the transport. */
  readonly address: string;
  readonly maxDatagramBytes: number;
  /** Best effort. Throws only if `bytes` is too large. The caller may reuse its buffer afterwards. */
  send(bytes: Uint8Array, to: string): void;
  close(): Promise<void>;
}

/** Carries ordered, reliable byte streams. Framing and encryption sit above it. */
export interface LinkTransport {
  listen(accept: (link: Duplex, from: string) => void): Promise<LinkEndpoint>;
}

export interface LinkEndpoint {
  readonly address: string;
  /**
   * Rejects with the code `ECONNREFUSED` where nothing listens. One that has a handshake of its own
   * calls `onConnected` before that, so that a paused peer can be told from a missing one.
   */
  dial(to: string, signal: AbortSignal, onConnected?: () => void): Promise<Duplex>;
  close(): Promise<void>;
}
