export const conditions = [
  'full',
  'nearlyFull',
  'diskFailing',
  'atomicFull',
  'atomicNearlyFull',
  'atomicDiskFailing',
  'atomicSetAside',
  'jobsFull',
  'jobsNearlyFull',
] as const;

/** What can be wrong with a member's stores. Only that member can tell, so it tells its peers. */
export type Condition = (typeof conditions)[number];

export interface Named {
  id: string;
  name: string;
  address: string;
}

export interface ObservedPeer {
  id: string;
  isLinked: boolean;
  isOnSideChannel: boolean;
  agrees: boolean;
  agreedAgoMs?: number | undefined;
  clockSkewMs: number;
  lastDialError?: { code: string; message: string } | undefined;
  dialsFailingMs?: number | undefined;
}

export interface ObservedGroup {
  state: 'off' | 'waiting' | 'available' | 'lost';
  group?: string | undefined;
  size: number;
  seats: number;
  voters: readonly string[];
  isOneCrashFromLost: boolean;
  goneForGood?: readonly string[] | undefined;
  leaseWaitMs?: number | undefined;
  disagreeing: readonly string[];
  inOtherGroups: readonly string[];
}

/** Why a member's atomic calls fail. It tells those peers that have no `voters`, and so cannot see it. */
export interface Outage {
  isFounded: boolean;
  /** How many voters it reaches, and how many there should be. */
  reached: number;
  size: number;
  /** The addresses of those that cannot return, if no majority is possible without them. */
  goneForGood: string[];
}

/** All that one member knows at one moment, which is the only input of the diagnosis. */
export interface Observation {
  id: string;
  ready: boolean;
  isClosing?: boolean;
  /** It has no group of voters, and reaches fewer than half of the members. */
  isCutOff?: boolean;
  hasSecret: boolean;
  /** Itself included. */
  members: readonly (Named & { status: string })[];
  /** The live ones. */
  peers: readonly ObservedPeer[];
  /** The members that died, and whose place nobody has taken. */
  deaths: readonly Named[];
  /** By member, itself included. */
  conditions: ReadonlyMap<string, readonly Condition[]>;
  refusals: readonly { address: string; code: string; agoMs: number }[];
  atomic?: ObservedGroup | undefined;
  /** By peer. */
  outages?: ReadonlyMap<string, Outage> | undefined;
}

/** An observation, as the rules get it. */
export interface Evidence extends Observation {
  /** The ids of the members with that status. */
  suspects: ReadonlySet<string>;
  nameOf(id: string): string;
}

export const isLive = ({ status }: { status: string }): boolean =>
  status === 'alive' || status === 'suspect';

export const isLoopback = (address: string): boolean =>
  /^(https?:\/\/)?(127(\.\d+){3}|localhost|\[::1\])(:|\/|$)/i.test(address);

export const suspectsAmong = (members: Iterable<{ id: string; status: string }>): Set<string> =>
  new Set([...members].filter(({ status }) => status === 'suspect').map(({ id }) => id));

/** What a finding calls a member. */
export function labelOf(id: string, { name, address }: Partial<Named> = {}): string {
  return name && address ? `${name} (${address})` : name || address || `member ${id}`;
}

export const seconds = (ms: number): string => `${Number((Math.abs(ms) / 1000).toFixed(1))} s`;
