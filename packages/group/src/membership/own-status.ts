import type { Position } from '@uncorded/raft';
import type { Caller } from '../calls/caller.js';
import type { Cluster, GroupOptions } from '../context.js';
import type { Identity } from '../log/disk-format.js';
import type { LogHolder } from '../log/log-holder.js';
import type { WallAnchor } from '../log/wall-anchor.js';
import type { Status } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import type { Crashes } from './crashes.js';
import type { UnloggedHolds } from './holds.js';
import { describeLog } from './log-status.js';
import type { Roster } from './roster.js';
import type { SetAside } from './set-aside.js';

/** What stays the same while a member runs. */
export interface Surroundings {
  readonly cluster: Cluster;
  readonly peers: Peers;
  readonly caller: Caller;
}

/** Its place in its group. */
interface Place {
  readonly identity: Identity;
  readonly holder: LogHolder | undefined;
  readonly roster: Roster | undefined;
  readonly isClosing: boolean;
  readonly isRetiring: boolean;
  readonly caughtUpFor: Position | undefined;
  readonly anchor: WallAnchor;
  readonly holds: UnloggedHolds;
  readonly crashes: Crashes;
  readonly setAside: SetAside;
}

const isStaying = ({ status }: Peer) => !!status && !status.isClosing && !status.isRetiring;

/** What a member tells its peers. `hasMajority` is left to the roster that is made from it. */
export function ownStatus(
  options: GroupOptions,
  { cluster, peers, caller }: Surroundings,
  place: Place,
): Status {
  const { holder } = place;
  const { ancestor } = place.setAside;
  const seats = holder?.raft.seats ?? place.roster?.seats;
  const crashed = seats && place.crashes.witnessed(seats);
  const hasLog = !!holder && holder.catchUp.steps === undefined;
  const ownHoldMs = place.holds.longestMs(holder?.state.version ?? 0, options.clock.monotonic());
  return {
    ...place.identity,
    address: cluster.address,
    voters: options.voters,
    maxBytes: Math.min(options.maxBytes, Number.MAX_SAFE_INTEGER),
    budgets: options.budgets,
    level: options.machine.level,
    needsLevel: caller.neededLevel,
    isReady: cluster.isReady(),
    isClosing: place.isClosing || (place.isRetiring && peers.all().some(isStaying)),
    isRetiring: place.isRetiring,
    hasMajority: false,
    // With no log it remembers what it has heard, since the others may all go.
    longestLeaseMs: Math.max(ownHoldMs, hasLog ? 0 : (place.roster?.longestHoldMs ?? 0)),
    crashed: crashed?.length ? crashed : undefined,
    ancestor: ancestor && { group: ancestor.group, last: ancestor.last },
    log: holder && describeLog(holder, place.anchor, place.caughtUpFor),
  };
}
