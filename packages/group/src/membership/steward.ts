import { isJoint } from '@uncorded/raft/internal';
import { oncePerTurn } from '@uncorded/transport/internal';
import { type Cluster, FEATURE, type GroupOptions } from '../context.js';
import { FOLLOWING_LEVEL, levelOf } from '../wire/frames.js';
import type { Peers } from '../wire/peers.js';
import { Founding } from './founding.js';
import { Levels } from './levels.js';
import type { Membership } from './membership.js';
import { Recovery } from './recovery.js';
import { strongestRival } from './rivals.js';
import type { Participant } from './roster.js';
import { planSeats, sparesOf } from './seating.js';
import { Spread } from './spread.js';
import { hasDisk } from './voter-id.js';

/** A rival must look stronger for this long, so that no passing moment costs a group its log. */
const RIVALRY_MS = 2000;
/** A learner that is this many ticks behind has caught up. */
const RECENT_TICKS = 10;
const SPREAD_TICKS = 20;

/** Does for the group what an operator would: founds it, fills its seats, and settles rivalries. */
export class Steward {
  readonly founding: Founding;
  readonly levels: Levels;
  readonly recovery: Recovery;
  readonly tendSoon: () => void;
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #peers: Peers;
  readonly #membership: Membership;
  #losing: { to: string; sinceMs: number } | undefined;
  /** What it had applied at each of the last ticks. */
  readonly #applied: number[] = [];
  #ticksToSpread = SPREAD_TICKS;

  constructor(options: GroupOptions, cluster: Cluster, peers: Peers, membership: Membership) {
    this.#options = options;
    this.#cluster = cluster;
    this.#peers = peers;
    this.#membership = membership;
    this.tendSoon = oncePerTurn(options.clock, () => this.#tendSeats());
    this.levels = new Levels(options, cluster, membership);
    this.recovery = new Recovery(options, cluster, peers, membership);
    this.founding = new Founding({
      ...options,
      peers,
      participants: () => membership.participants(),
      isUnopposed: () => this.#isUnopposed(),
      spread: () => new Spread(cluster),
      found: (founders) => {
        options.log.info({ voters: founders.length }, 'founded the atomic tier');
        membership.found(founders);
      },
    });
  }

  /** Every live peer is linked, and those with voters have given their status. */
  get hasMetAll(): boolean {
    return this.#cluster
      .livePeers()
      .every(
        ({ id, features }) => features && (!features.has(FEATURE) || this.#peers.get(id)?.status),
      );
  }

  /** To be called when a status has come or gone. */
  review(): void {
    const membership = this.#membership;
    for (const { id } of membership.clones()) this.#options.onClone(id);
    const participants = membership.participants();
    this.#lookForTwins(participants);
    membership.noteEnded(participants.flatMap(({ status }) => status.ended));
    const rival = strongestRival(participants, membership.group, membership.ended);
    if (membership.group ? membership.ended.includes(membership.group.id) : rival) {
      if (rival && membership.isSeated && membership.holder?.raft.leader)
        this.#reportDefeat(rival.group.id);
      membership.moveTo(rival?.group);
    }
    membership.publish();
    this.#settleRivalry();
    membership.holder?.wake();
  }

  tick(): void {
    this.#membership.publish();
    this.founding.advance();
    this.#settleRivalry();
    this.recovery.tick();
    this.levels.tick();
    this.#ticksToSpread--;
    if (this.#applied.push(this.#membership.holder?.raft.applied.index ?? 0) > RECENT_TICKS)
      this.#applied.shift();
    const { voters, throttled } = this.#options;
    for (const { id, status } of this.#peers.all()) {
      if (!status || status.voters === voters || status.isClosing) continue;
      const fields = { member: id, theirs: status.voters, ours: voters };
      throttled.warn(id, fields, 'members disagree on "voters". Give all the same number.');
    }
  }

  #isUnopposed(): boolean {
    const { group, ended } = this.#membership;
    if (group || !this.#cluster.hasHeardFromSeeds()) return false;
    return this.hasMetAll && !strongestRival(this.#membership.participants(), undefined, ended);
  }

  /** A member that takes another's address would pass for proof that the other has crashed. */
  #lookForTwins([self, ...others]: Participant[]): void {
    const { address } = self!.status;
    for (const { id, status } of others) {
      const wasFirst = status.isReady || id < self!.id;
      if (status.address === address && !status.isClosing && wasFirst) this.#options.onTwin(id);
    }
  }

  /** Each member decides for itself. To its old group, one that moves is like one that has crashed. */
  #settleRivalry(): void {
    const membership = this.#membership;
    const { group, rival, isLosing } = membership;
    if (!group || !rival) {
      this.#losing = undefined;
      return;
    }
    const fields = { group: group.id, other: rival.group.id };
    this.#options.throttled.error(fields.other, fields, 'met a second group of the atomic tier');
    const nowMs = this.#options.clock.monotonic();
    if (!isLosing) this.#losing = undefined;
    else if (this.#losing?.to !== rival.group.id)
      this.#losing = { to: rival.group.id, sinceMs: nowMs };
    else if (nowMs - this.#losing.sinceMs >= RIVALRY_MS) {
      this.#reportDefeat(rival.group.id);
      membership.moveTo(rival.group);
    }
  }

  #reportDefeat(winner: string): void {
    this.#options.log.error(
      { group: this.#membership.group!.id, winner },
      'its group of the atomic tier lost to another. Its log is set aside, and its leases have ended. See health().',
    );
  }

  #tendSeats(): void {
    const membership = this.#membership;
    const { holder, roster, voterId: self, status } = membership;
    const { isClosing } = status;
    if (this.recovery.takeOverIfProved()) return;
    if (!roster || !holder?.isWorking || holder.raft.role !== 'leader') return;
    const { raft } = holder;
    const { seats } = raft;
    if (holder.level < roster.level) holder.raiseLevel(roster.level);
    const canFollow = (it: Participant) =>
      levelOf(it.status) >= Math.max(FOLLOWING_LEVEL, holder.level);
    // One that is closing begins no copy.
    const observers = roster.members.filter(
      (it) => canFollow(it) && (!it.status.isClosing || it.status.log),
    );
    raft.observeWith(observers.map((it) => it.status.voterId));
    holder.wake();
    if (isJoint(seats)) return;
    const mayMove = this.#ticksToSpread <= 0 || seats.learners.length > 0;
    if (mayMove) this.#ticksToSpread = SPREAD_TICKS;
    const plan = planSeats({
      self,
      seats,
      roster,
      followers: raft.followers(),
      recentIndex: Math.min(raft.applied.index, ...this.#applied),
      spread: new Spread(this.#cluster),
      mayMove,
      hasCrashed: (id) => membership.hasCrashed(id),
    });
    if (plan && raft.changeSeats(plan.voters, plan.learners)) {
      this.#options.log.info(plan, 'changing the seats of the atomic tier');
    } else if (!plan && isClosing && seats.learners.length + sparesOf(roster, seats).length === 0) {
      this.#stepDown();
    }
  }

  /** For a leader that is closing, and whose seat nobody will take. */
  #stepDown(): void {
    const membership = this.#membership;
    const { raft } = membership.holder!;
    const { roster, voterId } = membership;
    const next = raft.seats.voters.find((id) => roster!.byVoterId(id)?.status.isClosing === false);
    if (next) raft.transferTo(next);
    const isLast = raft.seats.voters.length === 1 && raft.seats.index <= raft.applied.index;
    if (!isLast || !membership.isClosing || hasDisk(voterId)) return;
    // One that has not heard of this group yet will join it, and can then take the seat.
    const isComing = ({ status: { group, isClosing } }: Participant) =>
      !isClosing && (!group || membership.ended.includes(group.id));
    if (membership.participants().some(isComing)) return;
    this.#options.log.info({}, 'the last voter is closing, so the atomic tier ends with its data');
    membership.noteEnded([roster!.group.id]);
    membership.moveTo(undefined);
  }
}
