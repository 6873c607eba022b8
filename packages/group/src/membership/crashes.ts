import type { Seats } from '@uncorded/raft';
import { membersOf } from '@uncorded/raft/internal';
import { type Cluster, FEATURE, type GroupOptions } from '../context.js';
import type { Peer, Peers } from '../wire/peers.js';
import { addressOf, hasDisk, processOf } from './voter-id.js';

/** No frame of a process that has ended comes this long after its successor's link has opened. */
const OVERLAP_MS = 1000;

/**
 * Proves that voters without a disk are gone for good. Silence is no proof, and nor is a refused
 * connection, which may be a firewall's.
 */
export class Crashes {
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #peers: Peers;
  /** The members that ran beside another with the same address, and so replace nobody. */
  #twins = new Set<string>();

  constructor(options: GroupOptions, cluster: Cluster, peers: Peers) {
    this.#options = options;
    this.#cluster = cluster;
    this.#peers = peers;
  }

  /** Those whose process this member can see to be gone, which only one on their machine can. */
  witnessed(seats: Seats): string[] {
    const { witness } = this.#options;
    return membersOf(seats).filter((id) => {
      const process = processOf(id);
      return process !== undefined && !this.#isLinked(id) && witness?.hasEnded(process);
    });
  }

  /** `own` is what `witnessed` gave. */
  isProved(voterId: string, own: readonly string[] = []): boolean {
    if (hasDisk(voterId) || this.#isLinked(voterId)) return false;
    const peers = this.#peers.all();
    if (own.includes(voterId) || peers.some(({ status }) => status?.crashed?.includes(voterId)))
      return true;
    // Two processes cannot both take links at one address.
    const address = addressOf(voterId);
    return (
      peers.some(({ id, status }) => status?.address === address && !this.#twins.has(id)) ||
      this.#cluster
        .livePeers()
        .some((it) => it.address === address && it.features && !it.features.has(FEATURE))
    );
  }

  /** To be called as a link closes, before the loss of its member is judged. */
  linkClosed(closed: Peer): void {
    const isTwin = ({ status, openedAtMs }: Peer) =>
      status?.address === closed.status?.address && closed.heardAtMs > openedAtMs + OVERLAP_MS;
    const live = new Set(this.#cluster.livePeers().map(({ id }) => id));
    const twins = this.#peers
      .all()
      .filter(isTwin)
      .flatMap(({ id }) => [id, closed.id]);
    this.#twins = new Set([...[...this.#twins].filter((id) => live.has(id)), ...twins]);
  }

  #isLinked(voterId: string): boolean {
    return this.#peers.all().some(({ status }) => status?.voterId === voterId);
  }
}
