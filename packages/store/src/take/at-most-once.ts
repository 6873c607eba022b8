import type { Clock } from '@uncorded/transport';
import type { StoreLimits } from '../limits.js';
import type { Replica } from '../replica/replica.js';
import type { RemotePeer, TakeFrame } from '../replication/peer-protocol.js';
import type { Pushes } from '../replication/pushes.js';
import type { Replicator } from '../replication/replicator.js';
import { Grants } from './grants.js';
import { HandOver } from './hand-over.js';
import { type Disk, Issuer, type TtlOf, type Verdict } from './issuer.js';
import { Retirement } from './retirement.js';
import { Takes } from './takes.js';

export interface AtMostOnceParts {
  readonly clock: Clock;
  readonly limits: StoreLimits;
  readonly replica: Replica;
  readonly replicator: Replicator;
  readonly pushes: Pushes;
  readonly ttlOf: TtlOf;
  readonly disk: Disk | undefined;
  isRetiring(peerId: string): boolean;
  onClone(peerId: string): void;
}

/** The parts of `take`, and the way to them for what peers send. */
export class AtMostOnce {
  readonly issuer: Issuer;
  readonly takes: Takes;
  readonly handOver: HandOver;
  readonly retirement: Retirement;
  readonly #grants: Grants;
  readonly #pushes: Pushes;
  readonly #metClone: (peer: RemotePeer) => void;

  constructor(parts: AtMostOnceParts) {
    const { clock, limits, replica, replicator, pushes, ttlOf, disk, isRetiring, onClone } = parts;
    const peers = () => replicator.peers();
    const issuer = new Issuer(replica, peers, ttlOf, disk);
    const takes = new Takes(clock, limits, replica, issuer);
    this.issuer = issuer;
    this.takes = takes;
    const syncPeers = () => replicator.askPeers(true);
    const context = { clock, issuer, takes, peers, isRetiring, syncPeers };
    this.handOver = new HandOver(context);
    const askPeers = () => replicator.askPeers();
    this.retirement = new Retirement({ ...context, askPeers }, replica, this.handOver);
    this.#grants = new Grants(clock);
    this.#pushes = pushes;
    this.#metClone = ({ id }) => {
      // The newcomer gives way, so that a member which is serving loses nothing.
      if (!replicator.isReady) issuer.disclaim();
      onClone(id);
    };
  }

  received(peer: RemotePeer, frame: TakeFrame): void {
    switch (frame.type) {
      case 'issuerOf':
        if (this.issuer.contest(peer, frame.replicas)) this.#metClone(peer);
        this.takes.peerAnnounced(peer, frame.replicas);
        this.retirement.peersChanged();
        break;
      case 'take': {
        const verdict = this.#decide(peer, frame);
        // So that the winner no longer sees the entry when its call returns.
        this.#pushes.sendNow();
        const answer = () => peer.send({ type: 'taken', serial: frame.serial, ...verdict });
        if (verdict.isWon) this.issuer.grant(answer);
        else answer();
        break;
      }
      case 'taken':
        this.takes.answered(peer, frame.serial, frame);
        break;
      case 'handOver':
        peer.send({
          type: 'handedOver',
          isAccepted: this.issuer.takeOver(peer, frame.replicas),
        });
        break;
      case 'handedOver':
        this.handOver.answered(peer, frame.isAccepted);
        break;
    }
  }

  peerClosed(peer: RemotePeer): void {
    this.issuer.peerClosed(peer);
    this.takes.peerClosed(peer);
    this.#grants.peerClosed(peer.id);
    this.peersChanged();
  }

  /** A peer has confirmed something, or has gone. */
  peersChanged(): void {
    this.handOver.peersChanged();
    this.retirement.peersChanged();
  }

  /** A win stands even once this member has handed over, since its successor knows only the removal. */
  #decide({ id }: RemotePeer, take: TakeFrame & { type: 'take' }): Verdict {
    if (this.#grants.has(id, take.serial)) return { isIssuer: true, isWon: true };
    const verdict = this.issuer.decide(take);
    if (verdict.isWon) this.#grants.add(id, take.serial);
    return verdict;
  }
}
