import type { Quorum } from './quorum.js';

/** The fields of `GET /v1/stats` that the commands read. The route must compile against it. */
export interface StatsReport {
  now: number;
  id: string | undefined;
  version: string;
  hasSecret: boolean;
  ready: boolean;
  members: { alive: number; suspect: number; dead: number };
  links: { open: number };
  peers: PeerReport[];
  refusals: { address: string; code: string; agoMs: number }[];
  atomic?: (Quorum & { seats: number }) | undefined;
  store: { records: number; stateHash: string; storage?: { isFailing: boolean; failures: number } };
}

export interface PeerReport {
  id: string;
  isLinked: boolean;
  isOnSideChannel: boolean;
  agrees: boolean;
  agreedAgoMs?: number;
  clockSkewMs: number;
  lastDialError?: { code: string; message: string };
}
