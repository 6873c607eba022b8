import type { Clock, Random } from '@uncorded/transport';
import type { PacketFormat } from './codec/codec.js';
import type { LocalHealth } from './local-health.js';
import type { Counters } from './stats.js';
import type { SwimTuning } from './tuning.js';

/** What the parts of one member share. They read the tuning at each use, and keep no copy. */
export interface Context {
  readonly tuning: SwimTuning;
  readonly clock: Clock;
  readonly random: Random;
  readonly counters: Counters;
  readonly format: PacketFormat;
  readonly health: LocalHealth;
}
