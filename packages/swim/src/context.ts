import type { Clock, Random } from '@uncorded/transport';
import type { SwimTuning } from './options.js';
import type { Counters } from './stats.js';

/** What the parts of one member share. They read the tuning at each use, and keep no copy. */
export interface Context {
  readonly tuning: SwimTuning;
  readonly clock: Clock;
  readonly random: Random;
  readonly counters: Counters;
}
