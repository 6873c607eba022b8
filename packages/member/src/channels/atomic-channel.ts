import type { AtomicTier } from '@uncorded/atomic/internal';
import { FEATURE } from '@uncorded/group/internal';
import type { Channel } from '@uncorded/links';
import { channelNumbers } from './numbers.js';

/** Only members with the `voters` option state its feature, so no other ever hears of it. */
export function atomicChannel(atomic: AtomicTier): Channel {
  return {
    number: channelNumbers.atomic,
    feature: FEATURE,
    maxFrameBytes: atomic.maxFrameBytes,
    open: (sender) => atomic.open(sender),
  };
}
