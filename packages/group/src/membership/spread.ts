import type { Cluster } from '../context.js';
import type { Participant } from './roster.js';
import { hasDisk } from './voter-id.js';

/** What members may share, the widest first: a zone, a host, and the host of an address. */
type Place = readonly [zone: string, host: string, address: string];

/** More than all the pairs of the next narrower kind can add up to. */
const RANK = 100;

/** Keeps seats apart, so that the loss of one zone or machine takes as few as it can. */
export class Spread {
  readonly #cluster: Cluster;
  #tags: Map<string, Readonly<Record<string, string>>> | undefined;

  /** It reads the members' tags once, when it first needs them. */
  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  /** Picks members, each time the one that is furthest from those so far. One that has the log comes first. */
  pick(
    candidates: readonly Participant[],
    count: number,
    chosen: readonly Participant[],
  ): Participant[] {
    const all = [...chosen];
    const left = [...candidates];
    const cost = (it: Participant) =>
      Number(!isFollowing(it)) * RANK ** 4 +
      this.#closeness(it, all) * 2 +
      Number(!it.status.isReady);
    while (all.length < chosen.length + count && left.length > 0) {
      all.push(left.sort((a, b) => cost(a) - cost(b)).shift()!);
    }
    return all.slice(chosen.length);
  }

  /** The change of one seat that spreads them most, if any does. Of equal ones it takes the first. */
  bestMove(voters: readonly Participant[], candidates: readonly Participant[]) {
    let best: { from: Participant; to: Participant; gain: number } | undefined;
    for (const to of candidates.filter(({ status }) => status.isReady && !status.isRetiring)) {
      for (const from of voters) {
        // A disk is worth more than distance.
        if (hasDisk(from.status.voterId) && !hasDisk(to.status.voterId)) continue;
        const others = voters.filter((it) => it !== from);
        const gain = this.#closeness(from, others) - this.#closeness(to, others);
        if (gain > (best?.gain ?? 0)) best = { from, to, gain };
      }
    }
    return best;
  }

  #closeness(member: Participant, others: readonly Participant[]): number {
    const places = others.map((it) => this.#placeOf(it));
    return this.#placeOf(member).reduce(
      (sum, part, at) => sum * RANK + places.filter((place) => place[at] === part).length,
      0,
    );
  }

  #placeOf({ id, status }: Participant): Place {
    const cluster = this.#cluster;
    this.#tags ??= new Map([
      [cluster.id, cluster.tags()],
      ...cluster.livePeers().map((it) => [it.id, it.tags] as const),
    ]);
    const address = status.address.replace(/:\d+$/, '');
    const { zone = '', host = address } = this.#tags.get(id) ?? {};
    return [zone, host, address];
  }
}

export const isFollowing = ({ status: { log } }: Participant): boolean =>
  log?.leader !== undefined && log.copied === undefined;
