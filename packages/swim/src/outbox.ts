import type { Endpoint } from '@uncorded/transport';
import type { Packet, PacketFormat, Probe, Route } from './codec/codec.js';
import type { Context } from './context.js';
import { incarnationOf } from './incarnation.js';
import { MAX_PAYLOAD_BYTES, type MemberRecord, verdictOn } from './member.js';
import { recordOf } from './member-table.js';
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
  withNews?: boolean;
  /** Members that the receiver lists as live, though they are gone. */
  corrections?: MemberRecord[];
  withSample?: boolean;
}

const LARGEST = Number.MAX_SAFE_INTEGER;

/** Builds packets, fills them up to the transport's limit, and sends them. */
export class Outbox {
  /** Lower than `MAX_PAYLOAD_BYTES` where datagrams are small. Negative if nothing fits. */
  readonly maxPayloadBytes: number;
  readonly #context: Context;
  readonly #membership: Membership;
  readonly #format: PacketFormat;
  readonly #endpoint: Endpoint;
  /** The largest record that fits beside any direct probe. */
  readonly #maxRecordBytes: number;

  constructor(context: Context, membership: Membership, format: PacketFormat, endpoint: Endpoint) {
    this.#context = context;
    this.#membership = membership;
    this.#format = format;
    this.#endpoint = endpoint;

    const { self } = membership.table;
    const incarnation = { generation: LARGEST, version: LARGEST };
    const probe: Probe = { type: 'ping', sequence: LARGEST, target: self.id, ...incarnation };
    const envelope = { sender: self.id, probe, listHash: 2 ** 32 - 1 };
    this.#maxRecordBytes = endpoint.maxDatagramBytes - format.envelopeBytes(envelope);
    const fullest = {
      ...verdictOn(self),
      ...incarnation,
      payload: new Uint8Array(MAX_PAYLOAD_BYTES),
    };
    const spareBytes = this.#maxRecordBytes - format.recordBytes(fullest);
    this.maxPayloadBytes = MAX_PAYLOAD_BYTES + Math.min(0, spareBytes);
  }

  send(to: string, message: Message): void {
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
    this.transmit(to, packet);
  }

  transmit(to: string, packet: Packet): void {
    const { counters } = this.#context;
    try {
      const bytes = this.#format.encode(packet);
      // A packet that is only forwarded, or has a route of long addresses, was not filled to fit.
      if (bytes.length > this.#endpoint.maxDatagramBytes) {
        counters.sendErrors++;
        return;
      }
      this.#endpoint.send(bytes, to);
      counters.datagramsSent++;
      counters.bytesSent += bytes.length;
    } catch {
      // To the protocol this is one more lost datagram.
      counters.sendErrors++;
    }
  }

  #fill(packet: Packet, message: Message): void {
    const { table, news } = this.#membership;
    let roomBytes: number | undefined;
    /** False if the record must wait for another packet. */
    const put = (list: MemberRecord[], record: MemberRecord): boolean => {
      roomBytes ??= this.#endpoint.maxDatagramBytes - this.#format.envelopeBytes(packet);
      const bytes = this.#format.recordBytes(record);
      // From a member with larger datagrams. It would never fit, and must not block the others.
      if (bytes > this.#maxRecordBytes) return !record.payload || put(list, verdictOn(record));
      if (bytes > roomBytes) return false;
      roomBytes -= bytes;
      list.push(record);
      return true;
    };

    if (message.accusation) put(packet.news, message.accusation);
    const hasSelf = message.withSelf && put(packet.news, recordOf(table.self));
    if (message.withNews && news.size > 0) {
      news.offer(this.#maxSends(), (entry) => {
        if (hasSelf && entry === table.self) return true;
        return put(packet.news, entry.status === 'alive' ? recordOf(entry) : verdictOn(entry));
      });
    }
    for (const record of message.corrections ?? []) put(packet.sample, record);
    if (!message.withSample) return;
    // Each sample starts where the last one ended, so a few in a row cover the whole list.
    for (let count = 0; count < table.size; count++) {
      if (!put(packet.sample, recordOf(table.list.peek()!))) break;
      table.list.advance();
    }
  }

  #maxSends(): number {
    const liveCount = this.#membership.table.peers.size + 1;
    return Math.ceil(this.#context.tuning.retransmitFactor * Math.log2(liveCount + 1));
  }
}
