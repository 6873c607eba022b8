import type { EventEmitter } from 'node:events';

/** Gives addresses to dial, and never says who is alive. Any emitter of `DiscoveryEvents` will do. */
export interface Discovery extends EventEmitter {
  /**
   * Whether the source has given a whole list, even an empty one. An emitter that has this must
   * emit `answer`: a new member waits for it before it concludes that it is alone.
   */
  readonly hasAnswered?: boolean;
  /** The peers announced so far, for a listener that comes late. */
  peers?(): string[];
}

/** A peer is `http://host:port`. The list usually includes the member itself. */
export interface DiscoveryEvents {
  'peer-added': [url: string];
  'peer-removed': [url: string];
  /** The list is whole: the additions and removals of a good poll have been emitted. */
  answer: [];
  /** The source could not be asked. The last list still holds. */
  error: [error: Error];
}
