import { isJoint, votersOf } from '@uncorded/raft/internal';
import { type Cluster, FEATURE, type GroupOptions } from '../context.js';
import { State } from '../state/state.js';
import type { Peers } from '../wire/peers.js';
import type { Membership } from './membership.js';
import { addressOf, hasDisk } from './voter-id.js';

/** A majority that is back within this was never worth a word. */
const REPORTED_LOSS_MS = 1000;

/** What a recovery would go on from. */
export interface RecoveryPlan {
  /** The member with the best log that is left. With none, the group starts empty. */
  from: string | undefined;
  /** How many voters the group had, and how many of them are out of reach. */
  seats: number;
  missing: number;
  /** No lease is granted for this long afterwards. */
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
      leaseWaitMs: roster.longestHoldMs,
      warning: `${lost} If those voters are only cut off, both groups serve until they meet, and theirs then loses its data.`,
    };
  }

  /** Has the member with the best log go on from it. */
  request(): void {
    const plan = this.plan();
    const group = this.#membership.group?.id;
    if (!plan || !group) return;
    if (plan.from && plan.from !== this.#cluster.id) {
      this.#peers.get(plan.from)?.send({ type: 'recover', group });
    } else {
      this.recover(group);
    }
  }

  /** Goes on as a new group, with this member's log or with none. */
  recover(group: string): void {
    const { clock, log, machine } = this.#options;
    const membership = this.#membership;
    const plan = this.plan();
    if (!plan || group !== membership.group?.id) return;
    const state = membership.holder?.stopWithAllApplied() ?? new State(machine.kinds);
    state.recover(clock.now(), plan.leaseWaitMs);
    log.error({ group, ...plan }, 'recovered the atomic tier without a majority');
    membership.noteEnded([group]);
    membership.found(undefined, state);
  }

  tick(): void {
    const { clock, log, voters, recoverAfterMs = Infinity } = this.#options;
    const { roster } = this.#membership;
    if (!roster || roster.hasMajority) {
      if (roster && this.#loss?.isReported) log.info({}, 'the atomic tier has a majority again');
      this.#loss = undefined;
      return;
    }
    if (this.#takeOverIfProved()) return;
    const { id: group } = roster.group;
    if (this.#loss?.group !== group)
      this.#loss = { group, sinceMs: clock.monotonic(), isReported: false };
    const lostMs = clock.monotonic() - this.#loss.sinceMs;
    if (lostMs >= REPORTED_LOSS_MS && !this.#loss.isReported) {
      this.#loss.isReported = true;
      log.error(
        { group, voters: votersOf(roster.seats).length },
        'the atomic tier has no majority, and refuses calls. Bring its voters back, or run "uncorded recover".',
      );
    }
    const together = roster.members.filter(({ status }) => !status.isClosing);
    const isBest = roster.bestLog?.id === this.#cluster.id;
    if (lostMs >= recoverAfterMs && together.length >= voters && isBest) this.recover(group);
  }

  /** Two voters commit nothing without both. So if one is gone for good, the other holds everything. */
  #takeOverIfProved(): boolean {
    const { holder, voterId } = this.#membership;
    const seats = holder?.raft.seats;
    if (!holder?.isWorking || !seats || isJoint(seats) || seats.voters.length !== 2) return false;
    const others = seats.voters.filter((id) => id !== voterId);
    if (others.length !== 1 || !this.#isProvedGone(others[0]!)) return false;
    this.#options.log.warn(
      { voter: others[0] },
      'the other voter is gone for good, so this one goes on alone',
    );
    holder.raft.takeOverAlone();
    holder.wake();
    return true;
  }

  #isProvedGone(voterId: string): boolean {
    if (hasDisk(voterId) || this.#membership.roster!.byVoterId(voterId)) return false;
    const address = addressOf(voterId);
    const isStranger = this.#cluster
      .livePeers()
      .some((it) => it.address === address && it.features && !it.features.has(FEATURE));
    const isReplaced = this.#membership
      .participants()
      .some(({ status }) => status.address === address && status.voterId !== voterId);
    return isStranger || isReplaced;
  }
}
