import { getJson } from './api.js';

const SNAPSHOT_TIMEOUT_MS = 5000;

export interface Member {
  id: string;
  name: string;
  address: string;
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

export interface Stats {
  id: string;
  version: string;
  now: number;
  ready: boolean;
  peers: Peer[];
  store: { bytes: number; writes: number; removals: number; recordsMerged: number };
}

export interface Collection {
  name: string;
  kind: 'map' | 'set';
  size: number;
}

/** What the member says of itself at one time. Its size does not grow with the keys. */
export interface Snapshot {
  stats: Stats;
  members: Member[];
  collections: Collection[];
}

export async function takeSnapshot(): Promise<Snapshot> {
  // Alone at first, so that a missing token costs one refusal.
  const stats = await getJson<Stats>('stats', SNAPSHOT_TIMEOUT_MS);
  const [members, collections] = await Promise.all([
    getJson<Member[]>('members', SNAPSHOT_TIMEOUT_MS),
    getJson<Collection[]>('collections', SNAPSHOT_TIMEOUT_MS),
  ]);
  return { stats, members, collections };
}
