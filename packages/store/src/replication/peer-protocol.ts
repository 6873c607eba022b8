import type { Moment } from '@uncorded/crdt/internal';
import { hasCode } from '@uncorded/error';
import { StoreError } from '../error.js';
import type { StoreLimits } from '../limits.js';
import { AntiEntropy, type AntiEntropyOptions } from './anti-entropy.js';
import type { Channel, Peer } from './channel.js';
import { type ConfirmationOptions, Confirmations } from './confirmations.js';
import { type ControlFrame, type Frame, readFrame } from './frames.js';
import { Liveness, MAX_SILENT_TICKS } from './liveness.js';
import { Outbox, type OutboxOptions } from './outbox.js';

export type TakeFrame = ControlFrame<'issuerOf' | 'take' | 'taken' | 'handOver' | 'handedOver'>;

/** A peer, as the parts above replication see it. */
export interface RemotePeer {
  readonly id: string;
  /** It has applied and stored every change that was made before this point in the sequence. */
  readonly confirmedUpTo: number;
  send(frame: TakeFrame): void;
}

export interface PeerContext extends AntiEntropyOptions, ConfirmationOptions, OutboxOptions {
  readonly limits: StoreLimits;
  confirmed(peer: PeerProtocol): void;
  received(peer: PeerProtocol, frame: TakeFrame): void;
  closed(peer: PeerProtocol): void;
}

/** One peer, for the life of one channel. It hands each frame to the part whose job that is. */
export class PeerProtocol implements Peer, RemotePeer {
  readonly outbox: Outbox;
  readonly confirmations: Confirmations;
  readonly antiEntropy: AntiEntropy;
  readonly #liveness: Liveness;
  readonly #channel: Channel;
  readonly #context: PeerContext;

  constructor(channel: Channel, context: PeerContext) {
    this.#channel = channel;
    this.#context = context;
    this.outbox = new Outbox(channel, context, {
      flooded: () => this.#giveUp('keeps asking, and reads no answer'),
      lost: () => this.confirmations.coverage.lost(),
      answered: () => this.antiEntropy.onRepairSent(),
      recovered: () => this.antiEntropy.compare(),
    });
    this.confirmations = new Confirmations(this.outbox, context);
    this.antiEntropy = new AntiEntropy(channel, this.outbox, this.confirmations, context);
    this.#liveness = new Liveness(this.outbox);
  }

  get id(): string {
    return this.#channel.id;
  }

  get confirmedUpTo(): number {
    return this.confirmations.coverage.confirmedUpTo;
  }

  tick(): void {
    const isSilent = this.#liveness.tick(this.antiEntropy.isAnswerDue);
    if (isSilent) this.#giveUp(`has sent nothing for ${MAX_SILENT_TICKS} s`);
  }

  receive(bytes: Uint8Array): void {
    if (this.outbox.isClosed) return;
    const { replica, counters, limits } = this.#context;
    counters.framesReceived++;
    counters.bytesReceived += bytes.length;
    this.#liveness.heard();
    const at = replica.moment();
    try {
      this.#handle(readFrame(bytes, at, limits), at);
    } catch (error) {
      if (hasCode(error, 'MALFORMED_FRAME')) counters.framesMalformed++;
      throw error;
    }
  }

  receiving(): void {
    this.#liveness.heard();
    this.#context.repairs.progressed(this.antiEntropy);
  }

  send(frame: TakeFrame): void {
    this.outbox.send(frame);
  }

  drained(): void {
    this.outbox.drained();
  }

  close(): void {
    if (this.outbox.isClosed) return;
    this.outbox.close();
    this.confirmations.waits.close();
    this.antiEntropy.catchUps.close();
    this.#context.closed(this);
  }

  #handle(frame: Frame, at: Moment): void {
    const { antiEntropy, confirmations } = this;
    switch (frame.type) {
      case 'push':
        this.#context.replica.merge(frame.delta, 'push', at);
        break;
      case 'compare':
        antiEntropy.onCompare(frame, at);
        break;
      case 'compared':
        antiEntropy.onCompared(frame, at);
        break;
      case 'request':
        antiEntropy.onRequest(frame);
        break;
      case 'repair':
        antiEntropy.onRepair(frame.delta, at);
        break;
      case 'repaired':
        antiEntropy.onRepaired(frame, at);
        break;
      case 'confirm':
        confirmations.onQuestion();
        break;
      case 'confirmed':
        confirmations.onAnswer();
        this.#context.confirmed(this);
        confirmations.ask();
        break;
      default:
        this.#context.received(this, frame);
    }
  }

  #giveUp(fault: string): void {
    this.close();
    this.#channel.close(
      new StoreError('PEER_STALLED', `The peer ${fault}, so its channel is given up.`),
    );
  }
}
