import { type Broadcasts, MAX_BROADCAST_BYTES } from './broadcasts.js';
import type { Carrier, Destination } from './carrier.js';
import type { BroadcastRecord, Packet, Probe, Route } from './codec/codec.js';
import type { Context } from './context.js';
import { incarnationOf } from './incarnation.js';
import { MAX_PAYLOAD_BYTES, type MemberRecord, verdictOn } from './member.js';
import { type Entry, recordOf } from './member-table.js';
import type { Membership } from './membership.js';

/** What to send. Its records are taken in this order, for as long as they fit. */
export interface Message {
  probe?: Pick<Probe, 'type' | 'sequence' | 'target'> | undefined;
  route?: Route | undefined;
  receipt?: number | undefined;
  /** What is held against the receiver. */
  accusation?: MemberRecord | undefined;
  /** This member's own record, for a receiver that may lack it. */
  withSelf?: boolean;
  /** With broadcasts too. */
  withNews?: boolean;
  /** Members that the receiver lists as live, though they are gone. */
  corrections?: MemberRecord[];
  withSample?: boolean;
  /** Over the side channel too, because datagrams have gone unanswered. */
  bothWays?: boolean;
}

const LARGEST = Number.MAX_SAFE_INTEGER;

/** Builds packets, fills them up to the transport's limit, and sends them. */
export class Outbox {
  /** Lower than `MAX_PAYLOAD_BYTES` where datagrams are small. Negative if nothing fits. */
  readonly maxPayloadBytes: number;
  /** Likewise. `undefined` if the format carries no broadcasts. */
  readonly maxBroadcastBytes: number | undefined;
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #broadcasts: Broadcasts;
  readonly #carrier: Carrier;
  /** The largest record that fits beside any direct probe. */
  readonly #maxRecordBytes: number;

  constructor(context: Context, membership: Membership, broadcasts: Broadcasts, carrier: Carrier) {
    this.#context = context;
    this.#membership = membership;
    this.#broadcasts = broadcasts;
    this.#carrier = carrier;

    const { format } = context;
    const { self } = membership.table;
    const incarnation = { generation: LARGEST, version: LARGEST };
    const probe: Probe = { type: 'ping', sequence: LARGEST, target: self.id, ...incarnation };
    const envelope = { sender: self.id, probe, listHash: 2 ** 32 - 1 };
    this.#maxRecordBytes = carrier.maxBytes - format.envelopeBytes(envelope);
    const fullest = {
      ...verdictOn(self),
      ...incarnation,
      payload: new Uint8Array(MAX_PAYLOAD_BYTES),
    };
    const spareBytes = this.#maxRecordBytes - format.recordBytes(fullest);
    this.maxPayloadBytes = MAX_PAYLOAD_BYTES + Math.min(0, spareBytes);
    const data = new Uint8Array(MAX_BROADCAST_BYTES);
    const largestBytes = format.broadcastBytes?.({
      from: self.id,
      run: LARGEST,
      serial: LARGEST,
      data,
    });
    this.maxBroadcastBytes =
      largestBytes === undefined
        ? undefined
        : MAX_BROADCAST_BYTES + Math.min(0, this.#maxRecordBytes - largestBytes);
  }

  send(to: Destination, message: Message): void {
    const { self, hash } = this.#membership.table;
    const { probe, route, receipt } = message;
    const packet: Packet = {
      sender: self.id,
      probe: probe && {
        type: probe.type,
        generation: self.generation,
        version: self.version,
        sequence: probe.sequence,
        target: probe.target,
      },
      listHash: probe && !route ? hash : undefined,
      route,
      receipt,
      quit: self.status === 'left' ? incarnationOf(self) : undefined,
      news: [],
      sample: [],
    };
    this.#fill(packet, message);
    this.#carrier.send(to, packet, message.bothWays);
  }

  #fill(packet: Packet, message: Message): void {
    const { format } = this.#context;
    const { table } = this.#membership;
    let roomBytes: number | undefined;
    const reserve = (bytes: number): boolean => {
      roomBytes ??= this.#carrier.maxBytes - format.envelopeBytes(packet);
      if (bytes > roomBytes) return false;
      roomBytes -= bytes;
      return true;
    };
    /** False if the record must wait for another packet. */
    const put = (list: MemberRecord[], record: MemberRecord): boolean => {
      const bytes = format.recordBytes(record);
      // From a member with larger datagrams. It would never fit, and must not block the others.
      if (bytes > this.#maxRecordBytes) return !record.payload || put(list, verdictOn(record));
      if (!reserve(bytes)) return false;
      list.push(record);
      return true;
    };
    const putBroadcast = (broadcast: BroadcastRecord): boolean => {
      const bytes = format.broadcastBytes?.(broadcast) ?? Number.POSITIVE_INFINITY;
      if (bytes > this.#maxRecordBytes) return true;
      if (!reserve(bytes)) return false;
      packet.broadcasts ??= [];
      packet.broadcasts.push(broadcast);
      return true;
    };

    if (message.accusation) put(packet.news, message.accusation);
    const hasSelf = message.withSelf && put(packet.news, recordOf(table.self));
    if (message.withNews) {
      const putNews = (entry: Entry) =>
        (hasSelf && entry === table.self) || put(packet.news, this.#membership.newsOf(entry));
      this.#offerQueued(putNews, putBroadcast);
    }
    for (const record of message.corrections ?? []) put(packet.sample, record);
    if (!message.withSample) return;
    // Each sample starts where the last one ended, so a few in a row cover the whole list.
    for (let count = 0; count < table.size; count++) {
      if (!put(packet.sample, recordOf(table.list.peek()!))) break;
      table.list.advance();
    }
  }

  /** Either queue can fill every packet, so a coin decides which goes first. */
  #offerQueued(
    putNews: (entry: Entry) => boolean,
    putBroadcast: (broadcast: BroadcastRecord) => boolean,
  ): void {
    const { news } = this.#membership;
    const broadcasts = this.#broadcasts;
    const isNewsFirst =
      news.size > 0 && (broadcasts.size === 0 || this.#context.random.fraction() < 0.5);
    if (isNewsFirst) news.offer(this.#maxSends(), putNews);
    if (broadcasts.size > 0) broadcasts.offer(this.#maxSends(), putBroadcast);
    if (!isNewsFirst && news.size > 0) news.offer(this.#maxSends(), putNews);
  }

  #maxSends(): number {
    const liveCount = this.#membership.table.peers.size + 1;
    return Math.ceil(this.#context.tuning.retransmitFactor * Math.log2(liveCount + 1));
  }
}
