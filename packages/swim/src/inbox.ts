import type { Carrier } from './carrier.js';
import type { BroadcastRecord, Packet, Route } from './codec/codec.js';
import type { Context } from './context.js';
import { compareIncarnations, incarnationOf } from './incarnation.js';
import { contradicts, isLive, type MemberRecord, outranks, verdictOn } from './member.js';
import { recordOf } from './member-table.js';
import type { Membership } from './membership.js';
import type { Message, Outbox } from './outbox.js';

/** A datagram's worth of the smallest records. With large payloads, each takes a datagram. */
const MAX_FRUITLESS_RECORDS = 24;

export interface Ack {
  sender: string;
  sequence: number | undefined;
  from: string;
  isRelayed: boolean;
  isLeaving: boolean;
}

export interface InboxObserver {
  ack(ack: Ack): void;
  receipt(sender: string, sequence: number): void;
  broadcast(record: BroadcastRecord): void;
}

/** Acts on a valid packet: forwards it, or merges what it says and replies. */
export class Inbox {
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #outbox: Outbox;
  readonly #carrier: Carrier;
  readonly #observer: InboxObserver;
  /** How many more records may come without a new member before this one stops asking. */
  #patience = 0;

  constructor(
    context: Context,
    membership: Membership,
    outbox: Outbox,
    carrier: Carrier,
    observer: InboxObserver,
  ) {
    this.#context = context;
    this.#membership = membership;
    this.#outbox = outbox;
    this.#carrier = carrier;
    this.#observer = observer;
  }

  receive(packet: Packet, from: string): void {
    const { table } = this.#membership;
    const { sender, probe, route, receipt } = packet;
    if (route && !route.forwarded && route.destination !== table.self.address) {
      this.#relay(packet, route, from);
      return;
    }
    if (probe?.target !== undefined && probe.target !== table.self.id) {
      this.#context.counters.dropped.otherMember++;
      return;
    }

    const wasAlive = table.get(sender)?.status === 'alive';
    const sizeBefore = table.size;
    if (sender !== table.self.id) this.#merge(packet, route?.source ?? from);
    for (const record of packet.broadcasts ?? []) this.#observer.broadcast(record);

    if (route || packet.quit || sender === table.self.id || table.self.status === 'left') {
      this.#acknowledge(packet, from);
    } else {
      this.#reply(packet, from, wasAlive, table.size > sizeBefore);
    }
    if (receipt !== undefined) this.#observer.receipt(sender, receipt);
    if (probe?.type !== 'ack') return;
    this.#observer.ack({
      sender,
      sequence: probe.sequence,
      from: route?.source ?? from,
      isRelayed: route !== undefined,
      isLeaving: packet.quit !== undefined,
    });
  }

  /** A relay keeps nothing: the ack comes back with a route of its own. */
  #relay(packet: Packet, route: Route, from: string): void {
    this.#context.counters.relayed++;
    this.#carrier.send(
      { address: route.destination },
      { ...packet, route: { ...route, forwarded: true } },
    );
    if (packet.probe?.type === 'ping' && packet.probe.sequence !== undefined) {
      this.#outbox.send({ address: from }, { receipt: packet.probe.sequence });
    }
  }

  #merge({ sender, probe, quit, news, sample }: Packet, origin: string): void {
    const membership = this.#membership;
    if (quit) {
      const address = membership.table.get(sender)?.address ?? origin;
      membership.mergeNews({ id: sender, address, status: 'left', payload: undefined, ...quit });
    }
    for (const record of news) membership.mergeNews(record);
    membership.mergeSample(sample, sender);

    // A probe shows its sender alive at that incarnation. That is not passed on, since it lacks the
    // payload, nor trusted across generations, since the address may have changed.
    const entry = membership.table.get(sender);
    if (probe && entry?.generation === probe.generation && probe.version > entry.version) {
      membership.merge({ ...verdictOn(entry, 'alive'), ...incarnationOf(probe) });
    }
  }

  /** The bare answer to a ping, by the way that it came. */
  #acknowledge({ probe, route }: Packet, from: string): void {
    if (probe?.type !== 'ping') return;
    const source = this.#membership.table.self.address;
    this.#outbox.send(
      { address: from },
      {
        probe: { type: 'ack', sequence: probe.sequence },
        route: route?.forwarded
          ? { source, destination: route.source, forwarded: false }
          : undefined,
      },
    );
  }

  /**
   * A ping gets an ack, and an ack gets the other half of anti-entropy. Other packets get a reply
   * only to put them right, which calls for none in turn, so every exchange ends.
   */
  #reply(packet: Packet, from: string, wasAlive: boolean, hasGrown: boolean): void {
    const { table } = this.#membership;
    const { sender, probe } = packet;
    const isAccused = packet.news.some(
      ({ id, status }) => id === table.self.id && status !== 'alive',
    );
    const corrections = this.#correctionsOf(packet.sample);
    if (!probe) {
      if (isAccused || corrections.length > 0) {
        this.#outbox.send({ address: from }, { withSelf: isAccused, corrections });
      }
      return;
    }

    const differs = packet.listHash !== table.hash;
    const isJoin = probe.type === 'ping' && probe.target === undefined;
    const message: Message = {
      accusation: this.#membership.accusationOf(sender) ?? this.#earlierRunOf(packet),
      withSelf: isAccused || (differs && (isJoin || !wasAlive)),
      withNews: wasAlive,
      corrections,
      withSample: differs,
    };
    if (probe.type === 'ping') {
      message.probe = { type: 'ack', sequence: probe.sequence };
    } else if (this.#wantsMore(packet, differs, hasGrown)) {
      message.probe = { type: 'ping', target: sender, sequence: probe.sequence };
    }
    if (message.probe || differs || isAccused) this.#outbox.send({ address: from }, message);
  }

  /** Asks again for as long as acks bring members, so that a newcomer has the list in moments. */
  #wantsMore({ news, sample }: Packet, differs: boolean, hasGrown: boolean): boolean {
    if (!differs) this.#patience = 0;
    else if (hasGrown) this.#patience = MAX_FRUITLESS_RECORDS;
    else this.#patience -= Math.max(1, news.length + sample.length);
    return this.#patience > 0;
  }

  /** What is held of a sender that restarted with its id and an earlier clock. It must outbid that. */
  #earlierRunOf({ sender, probe, news }: Packet): MemberRecord | undefined {
    const entry = this.#membership.table.get(sender);
    if (!entry || !probe) return undefined;
    if (compareIncarnations(probe, entry) < 0) return verdictOn(entry);
    const isContradicted = news.some((own) => own.id === sender && contradicts(own, entry));
    return isContradicted ? recordOf(entry) : undefined;
  }

  #correctionsOf(sample: MemberRecord[]): MemberRecord[] {
    const corrections: MemberRecord[] = [];
    for (const record of sample) {
      const held = isLive(record) && this.#membership.accusationOf(record.id);
      if (held && !isLive(held) && outranks(held, record)) corrections.push(held);
    }
    return corrections;
  }
}
