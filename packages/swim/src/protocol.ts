import { isUint8Array } from 'node:util/types';
import type { Endpoint } from '@uncorded/transport';
import { Broadcasts } from './broadcasts.js';
import { Carrier } from './carrier.js';
import type { Packet, Refusal } from './codec/codec.js';
import type { Context } from './context.js';
import { Departure } from './departure.js';
import { SwimError } from './errors.js';
import type { Events } from './events.js';
import { Gossiper } from './gossiper.js';
import { Inbox } from './inbox.js';
import { JoinRetries } from './join-retries.js';
import { Joins } from './joins.js';
import type { MemberRecord } from './member.js';
import { Membership } from './membership.js';
import { Outbox } from './outbox.js';
import { Prober } from './prober.js';
import type { SwimStats } from './stats.js';
import type { SwimTuning } from './tuning.js';

/** Wires the parts of one member together, and takes it from joining to leaving. */
export class Protocol {
  readonly membership: Membership;
  readonly outbox: Outbox;
  readonly carrier: Carrier;
  readonly broadcasts: Broadcasts;
  readonly #context: Context;
  readonly #inbox: Inbox;
  readonly #gossiper: Gossiper;
  readonly #prober: Prober;
  readonly #retries: JoinRetries;
  readonly #joins: Joins;
  /** Set from a leave until the next join. */
  #departure: Departure | undefined;

  constructor(context: Context, self: MemberRecord, endpoint: Endpoint, events: Events) {
    this.#context = context;
    const hasNews = () => this.#gossiper.wake();
    const membership: Membership = new Membership(context, self, {
      changed: (entry) => {
        if (entry.status === 'dead') this.#retries.addDead(entry);
        membership.pins.follow(entry);
        events.addMember('member', entry);
      },
      forgot: (entry) => {
        this.carrier.forget(entry.id);
        events.addMember('forget', entry);
      },
      hasNews,
      suspected: (entry) => this.#prober.considerConfirming(entry),
      extended: (entry) => this.#prober.tellSuspect(entry.id),
    });
    const broadcasts = new Broadcasts(context, self.id, {
      deliver: (broadcast) => events.add('broadcast', broadcast),
      hasNews,
    });
    const carrier = new Carrier(context, membership.table, endpoint);
    const outbox = new Outbox(context, membership, broadcasts, carrier);
    this.membership = membership;
    this.broadcasts = broadcasts;
    this.carrier = carrier;
    this.outbox = outbox;
    this.#gossiper = new Gossiper(context, membership, broadcasts, outbox);
    this.#retries = new JoinRetries(context, membership, outbox);
    this.#joins = new Joins(context, this.#retries);
    this.#prober = new Prober(context, membership, outbox, carrier, {
      round: () => {
        this.#retries.round();
        membership.tombstones.prune();
        broadcasts.prune();
      },
      fellBack: (id) => events.defer(() => carrier.sideChannel?.onFallback?.(id)),
    });
    this.#inbox = new Inbox(context, membership, outbox, carrier, {
      ack: ({ sender, sequence, from, isRelayed, isLeaving }) => {
        this.#prober.receiveAck(sender, sequence, isRelayed);
        this.#departure?.receiveAck(sender, sequence);
        const seed = this.#retries.receiveAck(sender, sequence, from);
        // A seed that is leaving answers, but lets nobody in.
        if (seed !== undefined && !isLeaving) this.#joins.receiveAnswer(seed, sender === self.id);
      },
      receipt: (sender, sequence) => this.#prober.receiveReceipt(sender, sequence),
      broadcast: (record) => broadcasts.receive(record),
    });
  }

  start(): void {
    this.#prober.start();
  }

  receive(bytes: Uint8Array, from: string): void {
    const { counters } = this.#context;
    counters.datagramsReceived++;
    counters.bytesReceived += bytes.length;
    const packet = this.#decode(bytes);
    if (typeof packet === 'string') counters.dropped[packet]++;
    else this.#inbox.receive(packet, from);
  }

  receiveFromSideChannel(id: string, bytes: Uint8Array): void {
    const { counters } = this.#context;
    counters.sideChannelReceived++;
    const packet = this.#decode(bytes);
    if (typeof packet === 'string') {
      counters.dropped[packet]++;
      return;
    }
    // Replies go by id, so the id can stand in for the address of a member that is not listed.
    const address = this.membership.table.get(id)?.address ?? id;
    this.carrier.answerOnSideChannel({ id, address }, () => this.#inbox.receive(packet, address));
  }

  reportRefused(id: string): void {
    if (!this.#departure) this.#prober.probeUrgently(id);
  }

  configure(next: SwimTuning): void {
    const { tuning } = this.#context;
    const before = { ...tuning };
    Object.assign(tuning, next);
    this.membership.suspicions.reschedule();
    if (next.forgetAfterMs !== before.forgetAfterMs) this.membership.rescheduleForgetting();
    if (next.probeIntervalMs !== before.probeIntervalMs && !this.#departure) this.#prober.start();
    if (next.gossipIntervalMs !== before.gossipIntervalMs) {
      this.#gossiper.stop();
      this.#gossiper.wake();
    }
  }

  /** Merges the whole list of the member `sender`, which came by another way than a datagram. */
  receiveList({ sender, sample }: Packet): void {
    if (this.#departure) return;
    this.membership.mergeSample(sample, sender);
    const accusation = this.membership.accusationOf(sender);
    const address = sample.find(({ id }) => id === sender)?.address;
    if (!accusation || !address) return;
    this.outbox.send({ id: sender, address }, { accusation });
    // Its tries reach the side channel, which may open only after the list has come.
    this.#prober.probe({ ...accusation, address });
  }

  join(seeds: string[]): Promise<void> {
    this.rejoin();
    return this.#joins.start(seeds);
  }

  leave(): Promise<void> {
    if (this.#departure) return this.#departure.done;
    const { membership, outbox } = this;
    this.#prober.stop();
    membership.announce({ status: 'left' });
    const cancelled = new SwimError('JOIN_CANCELLED', 'leave() was called before a seed answered.');
    // These may have added this member already, with their answer still on its way.
    for (const seed of this.#joins.cancel(cancelled)) outbox.send({ address: seed }, {});
    this.#departure = new Departure(this.#context, membership.table, outbox, () => {
      this.#gossiper.stop();
      this.#retries.clear();
      membership.forgetOthers();
      membership.news.clear();
      this.broadcasts.clearQueues();
    });
    this.#departure.endIfAlone();
    return this.#departure.done;
  }

  rejoin(): void {
    if (!this.#departure) return;
    this.#departure.end();
    this.#departure = undefined;
    this.membership.announce({ status: 'alive' });
    this.#prober.start();
  }

  stop(): void {
    this.#joins.cancel(new SwimError('CLOSED', 'close() was called before a seed answered.'));
    this.#departure?.end();
    this.#prober.stop();
    this.#gossiper.stop();
    this.membership.stopTimers();
  }

  stats(): SwimStats {
    const { counters } = this.#context;
    const { table, news, pins, tombstones } = this.membership;
    return {
      ...counters,
      dropped: { ...counters.dropped },
      members: { ...table.counts },
      queuedNews: news.size,
      tombstones: tombstones.size,
      retryAddresses: this.#retries.size,
      pins: pins.size,
      queuedBroadcasts: this.broadcasts.size,
      broadcastSenders: this.broadcasts.senderCount,
      slowdown: this.#context.health.slowdown,
    };
  }

  #decode(bytes: Uint8Array): Packet | Refusal | 'tooLarge' | 'afterLeave' {
    if (this.#departure?.hasEnded) return 'afterLeave';
    if (!isUint8Array(bytes)) return 'malformed';
    if (bytes.length > this.carrier.maxReceivedBytes) return 'tooLarge';
    try {
      return this.#context.format.decode(bytes);
    } catch {
      return 'malformed';
    }
  }
}
