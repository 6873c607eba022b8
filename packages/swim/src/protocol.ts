import type { Endpoint } from '@uncorded/transport';
import type { Packet, PacketFormat, Refusal } from './codec/codec.js';
import type { Context } from './context.js';
import { Departure } from './departure.js';
import { SwimError } from './errors.js';
import type { Events } from './events.js';
import { Gossiper } from './gossiper.js';
import { Inbox } from './inbox.js';
import { Joins } from './joins.js';
import { Knocker } from './knocker.js';
import type { MemberRecord } from './member.js';
import { Membership } from './membership.js';
import { Outbox } from './outbox.js';
import { Prober } from './prober.js';
import type { SwimStats } from './stats.js';

/** Wires the parts of one member together, and takes it from joining to leaving. */
export class Protocol {
  readonly membership: Membership;
  readonly outbox: Outbox;
  readonly #context: Context;
  readonly #format: PacketFormat;
  readonly #endpoint: Endpoint;
  readonly #inbox: Inbox;
  readonly #gossiper: Gossiper;
  readonly #prober: Prober;
  readonly #knocker: Knocker;
  readonly #joins: Joins;
  /** Set from a leave until the next join. */
  #departure: Departure | undefined;

  constructor(
    context: Context,
    self: MemberRecord,
    format: PacketFormat,
    endpoint: Endpoint,
    events: Events,
  ) {
    this.#context = context;
    this.#format = format;
    this.#endpoint = endpoint;
    const membership = new Membership(context, self, {
      changed: (entry) => {
        if (entry.status === 'dead') this.#knocker.addDead(entry);
        events.add('member', entry);
      },
      forgot: (entry) => events.add('forget', entry),
      hasNews: () => this.#gossiper.wake(),
    });
    const outbox = new Outbox(context, membership, format, endpoint);
    this.membership = membership;
    this.outbox = outbox;
    this.#gossiper = new Gossiper(context, membership, outbox);
    this.#knocker = new Knocker(context, membership, outbox);
    this.#joins = new Joins(context, this.#knocker);
    this.#prober = new Prober(context, membership, outbox, () => {
      this.#knocker.round();
      membership.tombstones.prune();
    });
    this.#inbox = new Inbox(context, membership, outbox, {
      ack: (sender, sequence, from) => {
        this.#prober.receiveAck(sender, sequence);
        this.#departure?.receiveAck(sender, sequence);
        const seed = this.#knocker.receiveAck(sender, sequence, from);
        if (seed !== undefined) this.#joins.receiveAnswer(seed, sender === self.id);
      },
      receipt: (sequence) => this.#prober.receiveReceipt(sequence),
    });
  }

  start(): void {
    this.#prober.start();
  }

  receive(bytes: Uint8Array, from: string): void {
    const { counters } = this.#context;
    counters.datagramsReceived++;
    counters.bytesReceived += bytes.length;
    const packet = this.#departure?.hasEnded ? 'afterLeave' : this.#decode(bytes);
    if (typeof packet === 'string') counters.dropped[packet]++;
    else this.#inbox.receive(packet, from);
  }

  /** Merges the whole list of the member `sender`, which came by another way than a datagram. */
  receiveList({ sender, sample }: Packet): void {
    if (this.#departure) return;
    this.membership.mergeSample(sample, sender);
    const accusation = this.membership.accusationOf(sender);
    const address = sample.find(({ id }) => id === sender)?.address;
    if (accusation && address) this.outbox.send(address, { accusation });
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
    for (const seed of this.#joins.cancel(cancelled)) outbox.send(seed, {});
    this.#departure = new Departure(this.#context, membership.table, outbox, () => {
      this.#gossiper.stop();
      this.#knocker.clear();
      membership.forgetOthers();
      membership.news.clear();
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
    const { table, news, tombstones } = this.membership;
    return {
      ...counters,
      dropped: { ...counters.dropped },
      members: { ...table.counts },
      queuedNews: news.size,
      tombstones: tombstones.size,
      retryAddresses: this.#knocker.size,
    };
  }

  #decode(bytes: Uint8Array): Packet | Refusal | 'tooLarge' {
    if (bytes.length > this.#endpoint.maxDatagramBytes) return 'tooLarge';
    try {
      return this.#format.decode(bytes);
    } catch {
      return 'malformed';
    }
  }
}
