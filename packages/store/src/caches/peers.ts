/** The right to compute a key. It must be ended, whatever the outcome. */
export interface Turn {
  end(): void;
}

export interface TurnRequest {
  readonly cache: string;
  readonly key: string;
  readonly timeoutMs: number;
  /** Asked each time that another member's turn has ended, and its value is here. */
  isNeeded(): boolean;
}

/** What caches need of the other members, beside their records. A store alone needs none of it. */
export interface CachePeers {
  /** Waits while another member computes the key. `undefined` once the turn is no longer needed. */
  takeTurn(request: TurnRequest): Promise<Turn | undefined>;
  /** Peers should pass this to their `caches.peerHasRead`. It may be lost. */
  tellRead(cache: string, key: string): void;
}

export const noPeers: CachePeers = {
  takeTurn: async () => ({ end() {} }),
  tellRead() {},
};
