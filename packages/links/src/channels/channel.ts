/** One kind of traffic, which is opened on every link. Its frames come whole and in order. */
export interface Channel {
  /** The byte that marks its frames, from 1 to 255. */
  readonly number: number;
  /** Stated in the hello. With one, the channel opens only to peers that state it too. */
  readonly feature?: string;
  /** Stated in the hello too. The channel opens without them, and may do more for a peer that has one. */
  readonly optionalFeatures?: readonly string[];
  /** A larger frame from a peer closes the link, before its body is read. */
  readonly maxFrameBytes: number;
  /** Called for each new link, after the receiver on any earlier link to that peer was closed. */
  open(sender: Sender): Receiver;
}

/** What a peer said of itself in its hello. */
export interface LinkedPeer {
  readonly id: string;
  /** The newest version of the protocol that it speaks. */
  readonly version: number;
  readonly features: ReadonlySet<string>;
}

/** A channel's way to one peer. Frames that are on their way when the link closes may be lost. */
export interface Sender {
  readonly peer: LinkedPeer;
  /** What the link has taken, from all channels, and the system has not. */
  readonly unsentBytes: number;
  /** Always takes the frame, which must not change afterwards. `false` asks to wait for `drained`. */
  send(frame: Uint8Array): boolean;
  /** For a channel that cannot wait for `drained`, and copes with loss. */
  sendOrDrop(frame: Uint8Array): void;
  /** Gives up on the whole link, with all of its channels, and logs why. */
  close(reason: Error): void;
}

/** What a channel hears from one peer. */
export interface Receiver {
  /**
   * The frame may be a view of a larger buffer. Throwing closes the link: with the code
   * `MALFORMED_FRAME` that is logged as the peer's fault, and otherwise as this member's.
   */
  receive(frame: Uint8Array): void;
  /** Part of a frame has come, on any channel. On a slow link, only that shows the peer alive. */
  receiving?(): void;
  /** The link has room again. */
  drained?(): void;
  /** The link has closed, or a newer one replaces it. Called once, and last. */
  close?(): void;
}
