import { FEATURE as ATOMIC } from '@uncorded/group/internal';
import { type Condition, conditions, isLive, type Outage } from '@uncorded/health/internal';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import type { Clock, Timer } from '@uncorded/transport';
import { channelNumbers } from '../channels/numbers.js';
import type { MemberInfo } from '../identity/member-info.js';
import { Deaths, MAX_DEATHS } from './deaths.js';
import { Endings, type ProcessWitness } from './endings.js';
import { decodeFrame, encodeFrame, type Frame, MAX_FRAME_BYTES } from './frames.js';
import { Reach } from './reach.js';

const CHECK_INTERVAL_MS = 1_000;

export interface HealthOptions {
  readonly witness?: ProcessWitness | undefined;
  /** A member that may still be listed as live is known to have ended. */
  onEnded?(id: string): void;
  /** Why its own atomic calls fail, if they do. */
  ownOutage?(): Outage | undefined;
}

interface Peer {
  readonly sender: Sender;
  /** The last that it was told of this member. */
  told: string;
  conditions: Condition[];
  outage?: Outage | undefined;
}

/** Tells peers what they cannot see for themselves. While all is well, it only names its process. */
export class HealthChannel implements Channel {
  readonly number = channelNumbers.health;
  readonly feature = 'health';
  readonly maxFrameBytes = MAX_FRAME_BYTES;
  readonly deaths: Deaths;
  readonly endings: Endings;
  readonly reach: Reach;
  readonly #clock: Clock;
  readonly #self: { process: string | undefined; isRetiring: boolean };
  readonly #ownConditions: () => Condition[];
  readonly #ownOutage: HealthOptions['ownOutage'];
  readonly #peers = new Map<string, Peer>();
  #timer: Timer | undefined;

  constructor(
    clock: Clock,
    ownConditions: () => Condition[],
    { witness, onEnded, ownOutage }: HealthOptions = {},
  ) {
    this.#clock = clock;
    this.#self = { process: witness?.self, isRetiring: false };
    this.#ownConditions = ownConditions;
    this.#ownOutage = ownOutage;
    this.deaths = new Deaths(clock, {
      died: (death) => this.#tellAll({ deaths: [death] }),
      settled: (id) => this.#tellAll({ settled: [id] }),
    });
    this.endings = new Endings(witness, (id, isFirstHand) => {
      // A peer that never had a link to it cannot tell.
      if (isFirstHand) this.#tellAll({ ended: [id] });
      if (onEnded) clock.soon(() => onEnded(id));
    });
    this.reach = new Reach(this.deaths, this.endings);
  }

  /** Takes each change of membership, this member's own arrival included. */
  follow(member: MemberInfo): void {
    const { id, status } = member;
    this.deaths.follow(member);
    if (status === 'alive') this.endings.returned(id);
    if (status === 'dead') {
      const isWitness = (it: MemberInfo) => it.status === 'alive' && this.#peers.has(it.id);
      this.endings.died(id, [...this.deaths.live()].some(isWitness));
    }
    if (!isLive(member)) this.endings.keepOnly((it) => this.deaths.knows(it));
  }

  setRetiring(isRetiring: boolean): void {
    this.#self.isRetiring = isRetiring;
    this.#tellAll({ self: this.#self });
  }

  /** Of each linked peer. */
  peerConditions(): [id: string, Condition[]][] {
    return Array.from(this.#peers, ([id, peer]) => [id, peer.conditions]);
  }

  peerOutages(): Map<string, Outage> {
    return new Map([...this.#peers].flatMap(([id, { outage }]) => (outage ? [[id, outage]] : [])));
  }

  open(sender: Sender): Receiver {
    const peer: Peer = { sender, told: '', conditions: [] };
    this.#peers.set(sender.peer.id, peer);
    this.deaths.linkOpened(sender.peer.id);
    this.endings.linkOpened(sender.peer.id);
    const deaths = this.deaths.list();
    if (deaths.length > 0) send(sender, { deaths });
    const ended = [...this.endings.list(), ...this.reach.droppedDead()].slice(-MAX_DEATHS);
    if (ended.length > 0) send(sender, { ended });
    if (this.#self.process || this.#self.isRetiring) send(sender, { self: this.#self });
    this.#tellConditions();
    return {
      receive: (bytes) => {
        const {
          conditions: named,
          outage,
          deaths = [],
          settled = [],
          ended = [],
          self,
        } = decodeFrame(bytes);
        if (named) {
          peer.conditions = conditions.filter((it) => named.includes(it));
          peer.outage = outage;
        }
        for (const id of settled) this.deaths.settle(id);
        const outdated = deaths.map(({ id }) => id).filter((id) => this.deaths.isSettled(id));
        if (outdated.length > 0) send(sender, { settled: outdated });
        this.deaths.merge(deaths);
        if (self) this.endings.stated(sender.peer.id, self);
        for (const id of ended) if (this.deaths.knows(id)) this.endings.heardOf(id);
      },
      close: () => {
        this.#peers.delete(sender.peer.id);
        this.deaths.linkClosed(sender.peer.id);
        this.endings.linkClosed(sender.peer.id);
        if (this.#peers.size === 0) this.#timer?.cancel();
      },
    };
  }

  #tellAll(frame: Frame): void {
    for (const { sender } of this.#peers.values()) send(sender, frame);
  }

  #tellConditions(): void {
    this.#timer?.cancel();
    this.#timer = this.#clock.after(CHECK_INTERVAL_MS, () => this.#tellConditions());
    const conditions = this.#ownConditions();
    const ownOutage = this.#ownOutage?.();
    for (const peer of this.#peers.values()) {
      // A peer with `voters` sees an outage for itself.
      const outage = ownOutage && !peer.sender.peer.features.has(ATOMIC) ? ownOutage : undefined;
      const summary = conditions.join() + (outage ? JSON.stringify(outage) : '');
      if (peer.told === summary) continue;
      peer.told = summary;
      send(peer.sender, { conditions, ...(outage && { outage }) });
    }
  }
}

/** Frames come only with a change, so they need not wait for room. */
function send(sender: Sender, frame: Frame): void {
  sender.send(encodeFrame(frame));
}
