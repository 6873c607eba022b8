import { isJoint } from '@uncorded/raft/internal';
import type { Caller } from './calls/caller.js';
import { Causes } from './calls/causes.js';
import { Router } from './calls/router.js';
import type { Cluster, GroupOptions } from './context.js';
import { Majority } from './freshness/majority.js';
import type { Disk } from './log/disk.js';
import type { Contents } from './log/disk-format.js';
import { Membership } from './membership/membership.js';
import { Steward } from './membership/steward.js';
import type { GroupEvent } from './state/kind.js';
import type { Frame } from './wire/frames.js';
import { type Peer, Peers } from './wire/peers.js';

export interface ParticipationParts {
  readonly cluster: Cluster;
  readonly disk: Disk | undefined;
  readonly contents: Contents;
  readonly caller: Caller;
  groupChanged(version: number | undefined): void;
  /** At each tick, and whenever a status has changed. */
  changed(): void;
  applied(events: readonly GroupEvent[]): void;
}

/** The group's side of a member that has started. It hands each frame and tick to its parts. */
export class Participation {
  readonly peers: Peers;
  readonly membership: Membership;
  readonly steward: Steward;
  readonly majority: Majority;
  readonly #router: Router;
  readonly #causes: Causes;
  readonly #options: GroupOptions;
  /** The taking in of local data for joint seats, while that is under way. */
  #catchUp: { seats: object; ending: AbortController } | undefined;

  constructor(options: GroupOptions, parts: ParticipationParts) {
    const { clock, machine, store } = options;
    const { cluster, caller, groupChanged, applied } = parts;
    const peers = new Peers(machine, {
      opened(peer) {
        peer.openedAtMs = clock.monotonic();
        peer.send({ type: 'status', status: membership.told });
      },
      received: (peer, frame) => {
        peer.heardAtMs = clock.monotonic();
        this.#received(peer, frame);
      },
      closed: (peer) => this.#closed(peer),
    });
    const rosterChanged = () => {
      this.#router.rosterChanged();
      this.#catchUpIfJoint();
      this.steward.tendSoon();
      parts.changed();
    };
    const membership = new Membership(
      options,
      { ...parts, peers },
      { groupChanged, rosterChanged, applied },
    );
    this.#options = options;
    this.peers = peers;
    this.membership = membership;
    this.steward = new Steward(options, cluster, peers, membership);
    this.majority = new Majority(cluster.id, clock, store, peers, membership);
    this.#router = new Router(cluster.id, options, peers, membership, caller);
    this.#causes = new Causes(options, cluster, membership, this.steward.levels);
    caller.findCause = (level) => this.#causes.find(level);
    // A lone voter need not wait for anybody.
    if (membership.holder?.raft.seats.voters.length === 1) membership.holder.raft.campaign();
  }

  tick(): void {
    this.membership.holder?.tick();
    this.steward.tick();
    this.#causes.tick();
  }

  stop(): void {
    this.membership.holder?.stop();
    this.#catchUp?.ending.abort();
  }

  #received(peer: Peer, frame: Frame): void {
    switch (frame.type) {
      case 'status':
        this.steward.review();
        break;
      case 'raft':
        this.membership.step(peer, frame);
        break;
      case 'calls':
        this.#router.onCalls(peer, frame);
        break;
      case 'answers':
        this.#router.onAnswers(peer, frame);
        break;
      case 'askIndex':
        this.#router.onAskIndex(peer, frame);
        break;
      case 'index':
        this.#router.onIndex(frame);
        break;
      case 'passedOn':
        this.#router.onPassedOn(peer, frame);
        break;
      case 'recover':
        this.steward.recovery.recover(frame.group);
        break;
      case 'askSeats':
        this.majority.onQuestion(peer, frame);
        break;
      case 'seats':
        this.majority.onAnswer(peer, frame);
        break;
      default:
        this.steward.founding.received(peer, frame);
    }
  }

  /** A link ends at once when its process does, or when SWIM finds it dead. A false alarm costs a pre-vote. */
  #closed(peer: Peer): void {
    const raft = this.membership.holder?.raft;
    if (raft && peer.status && raft.leader === peer.status.voterId) raft.leaderIsGone();
    this.membership.crashes.linkClosed(peer);
    this.majority.peerClosed(peer);
    this.steward.review();
  }

  /** A voter of new seats first takes in the local data that a majority of the old ones confirmed. */
  #catchUpIfJoint(): void {
    const { membership } = this;
    const latest = membership.holder?.raft.seats;
    // Under a leader of level 1, a log without a seat falls behind.
    const seats =
      latest && latest.index >= (membership.roster?.seats.index ?? 0) ? latest : undefined;
    if (this.#catchUp?.seats === seats) return;
    this.#catchUp?.ending.abort();
    this.#catchUp = undefined;
    if (!seats || !isJoint(seats) || !seats.voters.includes(membership.voterId)) return;
    const ending = new AbortController();
    this.#catchUp = { seats, ending };
    this.majority
      .read(ending.signal, seats)
      .then(() => this.#options.store.syncStorage())
      .then(() => {
        if (ending.signal.aborted) return;
        ending.abort();
        membership.caughtUpFor = { index: seats.index, term: seats.term };
        membership.publish();
        membership.holder?.wake();
      })
      .catch(() => {
        // Its disk has failed. The next tick begins again.
        ending.abort();
        if (this.#catchUp?.ending === ending) this.#catchUp = undefined;
      });
  }
}
