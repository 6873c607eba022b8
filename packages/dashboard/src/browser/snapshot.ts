import { getJson } from './api.js';

export interface Named {
  id: string;
  name: string;
  address: string;
}

export interface Member extends Named {
  status: 'alive' | 'suspect' | 'dead' | 'left';
  tags: Record<string, string>;
}

export interface Peer {
  id: string;
  isLinked: boolean;
  isOnSideChannel: boolean;
  agrees: boolean;
  agreedAgoMs?: number;
}

export interface AtomicStats {
  state: 'waiting' | 'available' | 'lost';
  /** The ids of those within reach. */
  voters: string[];
  leader?: string;
  /** The `voters` option. */
  size: number;
  seats: number;
  writes: number;
  jobs: JobStats;
}

export interface JobStats {
  bytes: number;
  maxBytes: number;
  /** More than are listed, if there are many. */
  queueCount: number;
  queues: { name: string; isPaused: boolean; counts: Record<string, number> }[];
}

export interface LimiterStats {
  keys: number;
  bytes: number;
  maxBytes: number;
  open: {
    name: string;
    algorithm: string;
    limit: number;
    window: number;
    allowed: number;
    refused: number;
  }[];
}

export interface TopicTraffic {
  topic: string;
  subscribers: number;
  published: number;
  received: number;
}

export interface CacheCounts {
  hits: number;
  misses: number;
  evictions: number;
  bytes: number;
}

export interface Stats {
  id: string;
  version: string;
  now: number;
  peers: Peer[];
  /** Those that health still reports. */
  deaths: Named[];
  atomic?: AtomicStats;
  limiters: LimiterStats;
  topics: { topics: TopicTraffic[] };
  presence: { names: { name: string; size: number }[] };
  store: {
    bytes: number;
    writes: number;
    removals: number;
    recordsMerged: number;
    caches: Record<string, CacheCounts>;
  };
}

export type Kind = 'map' | 'set' | 'session-map' | 'counters' | 'cache' | 'atomic-map';

export interface Collection {
  name: string;
  kind: Kind;
  size: number;
}

/** What the member says of itself at one time. Its size does not grow with the keys. */
export interface Snapshot {
  stats: Stats;
  /** With the dead that the list of members has dropped. */
  members: Member[];
  collections: Collection[];
}

export async function takeSnapshot(signal: AbortSignal): Promise<Snapshot> {
  const [stats, members, collections] = await Promise.all([
    getJson<Stats>('stats', signal),
    getJson<Member[]>('members', signal),
    getJson<Collection[]>('collections?kind=all', signal),
  ]);
  const dropped = stats.deaths
    .filter(({ id }) => !members.some((it) => it.id === id))
    .map((it): Member => ({ ...it, status: 'dead', tags: {} }));
  return { stats, members: [...members, ...dropped], collections };
}
