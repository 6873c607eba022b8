/** The store's way to one peer: whole frames, in order, with none lost. */
export interface Channel {
  /** The peer's name, as errors and callbacks give it. */
  readonly id: string;
  /**
   * Must take the frame, and must not change it: peers share it. Returning `false` asks the store
   * to hold further frames until `Peer.drained()`.
   */
  send(frame: Uint8Array): boolean;
  /** The store has given up on this channel. Break it, and connect a new one. */
  close(reason: Error): void;
  /** This store now holds all that the peer held a moment ago. Called each time that is found. */
  caughtUp?(peerIsReady: boolean): void;
}

/** The store's end of a channel. */
export interface Peer {
  /** Throws `MALFORMED_FRAME`, having applied none of the frame. Close the channel then. */
  receive(frame: Uint8Array): void;
  /** Part of a frame has come. On a slow channel, that is all that shows the peer to be alive. */
  receiving(): void;
  drained(): void;
  /** The channel is gone. */
  close(): void;
}
