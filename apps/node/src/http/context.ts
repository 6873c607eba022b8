import type { Store } from '@uncorded/store';
import type { Logger } from '../logger.js';

/** All that the HTTP routes may know of a member. */
export interface HttpContext {
  readonly store: Store;
  /** Whether to serve the data and cluster routes. */
  readonly api: boolean;
  /** Whether to serve the original Uncorded's stream. */
  readonly legacy: boolean;
  readonly log: Logger;
  /** Aborts when the member begins to close, which ends every wait and watch. */
  readonly closing: AbortSignal;
  isReady(): boolean;
  members(): readonly object[];
  stats(): object;
  join(addresses: string[]): Promise<void>;
  leave(): Promise<void>;
}
