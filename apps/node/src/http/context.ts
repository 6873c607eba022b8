import type { Store } from '@uncorded/store';
import type { Logger } from '../logger.js';

/** All that the HTTP routes may know of a member. */
export interface HttpContext {
  readonly store: Store;
  /** Whether to serve the data and cluster routes under `/v1`. */
  readonly api: boolean;
  readonly log: Logger;
  /** Aborts when the member begins to close, which ends every wait and watch. */
  readonly closing: AbortSignal;
  isReady(): boolean;
  members(): readonly object[];
  stats(): object;
}
