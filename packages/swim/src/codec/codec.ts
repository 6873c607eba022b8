import type { Incarnation } from '../incarnation.js';
import type { MemberRecord } from '../member.js';

/** A wire format. The protocol sees only packets, so one core serves every format. */
export interface Codec {
  /** Called once for each member, when its address is known. */
  open(context: CodecContext): PacketFormat;
}

export interface CodecContext {
  cluster: string;
  /** The address that this member advertises. */
  address: string;
}

export interface PacketFormat {
  /** The format's own limit. Nothing larger is sent, and up to it is read, whatever the transport's. */
  readonly maxDatagramBytes?: number;
  /** Leaves out the optional fields that the format cannot carry. */
  encode(packet: Packet): Uint8Array;
  /** Validates the whole datagram, in bounded time and memory. Keeps no view of `bytes`. */
  decode(bytes: Uint8Array): Packet | Refusal;
  /** No packet may be larger than this, plus the `recordBytes` of each of its records. */
  envelopeBytes(envelope: Envelope): number;
  recordBytes(record: MemberRecord): number;
  /** As `recordBytes`. A format without it cannot carry broadcasts. */
  broadcastBytes?(broadcast: BroadcastRecord): number;
  /** Without receipts, a relay's silence says nothing about this member's own health. */
  readonly carriesReceipts?: boolean;
  /** Without accusers no suspicion can be confirmed, so each lasts the shortest time. */
  readonly carriesAccusers?: boolean;
}

export type Refusal = 'malformed' | 'otherVersion' | 'otherCluster';

export interface Packet extends Envelope {
  /** Recent changes, which the receiver passes on. */
  news: MemberRecord[];
  /** Anti-entropy: a part of the sender's member list. */
  sample: MemberRecord[];
  broadcasts?: BroadcastRecord[] | undefined;
}

/** The first three fields name a broadcast, so that it is delivered once. */
export interface BroadcastRecord {
  from: string;
  /** Random, and new at each start: a member with a fixed id counts from zero again. */
  run: number;
  serial: number;
  data: Uint8Array;
}

/** All of a packet but its records. */
export interface Envelope {
  /** The id of the member that made the packet. A relay leaves it as it is. */
  sender: string;
  probe?: Probe | undefined;
  /** A hash of the sender's live members. Without one, the lists are taken to differ. */
  listHash?: number | undefined;
  route?: Route | undefined;
  /** From a relay: it has forwarded the ping with this sequence number. */
  receipt?: number | undefined;
  /** The sender is leaving, at this incarnation. */
  quit?: Incarnation | undefined;
}

/** The incarnation is the sender's. */
export interface Probe extends Incarnation {
  type: 'ping' | 'ack';
  /** An ack repeats that of its ping. Without one, any ack from the right member counts. */
  sequence?: number | undefined;
  /** The id of the member that a ping is for. Without one, whoever receives it answers. */
  target?: string | undefined;
}

/** The two ends of a packet that travels through a relay. */
export interface Route {
  source: string;
  destination: string;
  /** It has passed its relay. It is never forwarded again, so it cannot loop. */
  forwarded: boolean;
}
