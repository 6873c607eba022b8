import { isJoint, votersOf } from '@uncorded/raft/internal';
import type { Cluster, GroupOptions } from '../context.js';
import { State } from '../state/state.js';
import type { Peers } from '../wire/peers.js';
import type { Membership } from './membership.js';

/** A majority that is back within this was never worth a word. */
const REPORTED_LOSS_MS = 1000;

/** What a recovery would go on from. */
export interface RecoveryPlan {
  /** The member with the best log that is left. With none, the group starts empty. */
  from: string | undefined;
  /** How many voters the group had, and how many of them are out of reach. */
  seats: number;
  missing: number;
  /** The longest that a lease which may still be held is then granted to nobody. */
  leaseWaitMs: number;
  /** For people: what may be lost. */
  warning: string;
}

/** What a member does while its group has no majority. */
export class Recovery {
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #peers: Peers;
  readonly #membership: Membership;
  #loss: { group: string; sinceMs: number; isReported: boolean } | undefined;

  constructor(options: GroupOptions, cluster: Cluster, peers: Peers, membership: Membership) {
    this.#options = options;
    this.#cluster = cluster;
    this.#peers = peers;
    this.#membership = membership;
  }

  /** It has had no majority for longer than statuses can be out of step. */
  get isLost(): boolean {
    return !!this.#loss?.isReported && this.#loss.group === this.#membership.group?.id;
  }

  /** `undefined` unless the majority is lost. */
  plan(): RecoveryPlan | undefined {
    const { roster } = this.#membership;
    // A member below the level takes itself for a voter that counts.
    if (!roster || roster.members.some((it) => it.status.hasMajority && !roster.isBehind(it)))
      return undefined;
    const { bestLog } = roster;
    const latest = bestLog?.status.log?.latest ?? roster.seats;
    const seats = votersOf(latest.index > roster.seats.index ? latest : roster.seats);
    const from = bestLog?.id;
    const lost = from
      ? 'Atomic writes and majority flushes that only the missing voters hold are lost, and what they replaced or took comes back.'
      : 'No log is left, so every atomic map starts empty.';
    return {
      from,
      seats: seats.length,
      missing: seats.filter((id) => !roster.byVoterId(id)).length,
      leaseWaitMs: Math.max(roster.longestHoldMs, this.#membership.holder?.state.heldForMs ?? 0),
      warning: `${lost} If those voters are only cut off, both groups serve until they meet, and theirs then loses and is set aside.`,
    };
  }

  /** Has the member with the best log go on from it. */
  request(): void {
    const plan = this.plan();
    const { roster } = this.#membership;
    if (!plan || !roster) return;
    // With no log any member would do, but all that are asked at once must choose the same.
    const [first] = roster.members.toSorted(
      (a, b) => Number(a.status.isClosing) - Number(b.status.isClosing) || (a.id < b.id ? -1 : 1),
    );
    const chosen = plan.from ?? first!.id;
    if (chosen === this.#cluster.id) this.recover(roster.group.id);
    else this.#peers.get(chosen)?.send({ type: 'recover', group: roster.group.id });
  }

  /** Goes on as a new group, with this member's log or with none. */
  recover(group: string): void {
    const { clock, log, machine } = this.#options;
    const membership = this.#membership;
    const plan = this.plan();
    if (!plan || group !== membership.group?.id) return;
    const { holder, setAside } = membership;
    const last = holder?.raft.last ?? { index: 0, term: 0 };
    const state =
      last.index > 0
        ? holder!.stopWithAllApplied()
        : (setAside.ancestor?.state ?? new State(machine.kinds));
    state.recover(clock.now(), membership.roster!.longestHoldMs);
    log.error({ group, ...plan }, 'recovered the atomic tier without a majority');
    membership.noteEnded([group]);
    const { ancestor } = setAside;
    const fromAside =
      state === ancestor?.state ? { group: ancestor.group, last: ancestor.last } : undefined;
    membership.recover(state, { from: { group, last }, fromAside });
  }

  tick(): void {
    const { clock, log, voters, recoverAfterMs = Infinity } = this.#options;
    const { roster } = this.#membership;
    if (!roster || roster.hasMajority) {
      if (roster && this.#loss?.isReported) log.info({}, 'the atomic tier has a majority again');
      this.#loss = undefined;
      return;
    }
    const { id: group } = roster.group;
    if (this.#loss?.group !== group)
      this.#loss = { group, sinceMs: clock.monotonic(), isReported: false };
    const lostMs = clock.monotonic() - this.#loss.sinceMs;
    if (lostMs >= REPORTED_LOSS_MS && !this.#loss.isReported) {
      this.#loss.isReported = true;
      log.error(
        { group, voters: votersOf(roster.seats).length },
        `the atomic tier has no majority, and refuses calls. Bring its voters back, or run "uncorded recover --url ${this.#cluster.address}" on this host.`,
      );
    }
    const together = roster.members.filter(({ status }) => !status.isClosing);
    const isBest = roster.bestLog?.id === this.#cluster.id;
    if (lostMs >= recoverAfterMs && together.length >= voters && isBest) this.recover(group);
  }

  /** Two voters commit nothing without both. So if one is gone for good, the other holds everything. */
  takeOverIfProved(): boolean {
    const { holder, voterId, roster } = this.#membership;
    const seats = holder?.raft.seats;
    // Later seats than its own mean that the other voter went on without it.
    if (!roster || (seats && seats.index < roster.seats.index)) return false;
    if (!holder?.isWorking || !seats || isJoint(seats) || seats.voters.length !== 2) return false;
    const others = seats.voters.filter((id) => id !== voterId);
    if (others.length !== 1 || !this.#membership.hasCrashed(others[0]!)) return false;
    this.#options.log.warn(
      { voter: others[0] },
      'the other voter is gone for good, so this one goes on alone',
    );
    holder.raft.takeOverAlone();
    holder.wake();
    return true;
  }
}
