import type { Endpoint } from '@uncorded/transport';
import type { Packet } from './codec/codec.js';
import type { Context } from './context.js';
import type { Member } from './member.js';
import type { MemberTable } from './member-table.js';

/** A second way to reach members, such as links, for when datagrams go unanswered. */
export interface SideChannel {
  /** Carries the bytes to that member's `receiveFromSideChannel`. False if there is no way to it. */
  send(id: string, bytes: Uint8Array): boolean;
  /** A probe of this member was answered over the side channel, and not by datagram. */
  onFallback?(id: string): void;
}

/** Where a packet goes. Without an id, it is for whoever is at the address. */
export type Destination = Pick<Member, 'address'> & { id?: string | undefined };

/** Takes a packet to its destination: as a datagram, over the side channel, or both. */
export class Carrier {
  sideChannel: SideChannel | undefined;
  /** A transport within one process may hand over the answer before its `send` has returned. */
  isSending = false;
  readonly #context: Context;
  readonly #table: MemberTable;
  readonly #endpoint: Endpoint;
  /** The members whose last answer came only over the side channel. */
  readonly #blocked = new Set<string>();
  /** No datagram was answered since one was found blocked, so the others may be blocked too. */
  #mayAllBeBlocked = false;
  /** The member whose packet from the side channel is being handled. */
  #caller: Required<Destination> | undefined;

  constructor(context: Context, table: MemberTable, endpoint: Endpoint) {
    this.#context = context;
    this.#table = table;
    this.#endpoint = endpoint;
  }

  get maxBytes(): number {
    return Math.min(this.#endpoint.maxDatagramBytes, this.maxReceivedBytes);
  }

  /** Members of another program fill datagrams to the format's limit, not to this transport's. */
  get maxReceivedBytes(): number {
    return this.#context.format.maxDatagramBytes ?? this.#endpoint.maxDatagramBytes;
  }

  get isOnSideChannel(): boolean {
    return this.#caller !== undefined;
  }

  /** While `handle` runs, replies go back over the side channel, and relayed packets go on by it. */
  answerOnSideChannel(caller: Required<Destination>, handle: () => void): void {
    this.#caller = caller;
    try {
      handle();
    } finally {
      this.#caller = undefined;
    }
  }

  noteBlocked(id: string): void {
    if (!this.#blocked.has(id)) this.#mayAllBeBlocked = true;
    this.#blocked.add(id);
  }

  noteDatagramAck(id: string): void {
    this.#mayAllBeBlocked = false;
    this.#blocked.delete(id);
  }

  forget(id: string): void {
    this.#blocked.delete(id);
  }

  /** Datagrams go to a blocked member too: an answer to one ends the fallback. */
  send(to: Destination, packet: Packet, bothWays = false): void {
    const { counters, format } = this.#context;
    this.isSending = true;
    try {
      const bytes = format.encode(packet);
      // A packet that is only forwarded, or has a route of long addresses, was not filled to fit.
      if (bytes.length > this.maxBytes) {
        counters.sendErrors++;
      } else if (this.#caller?.address === to.address) {
        this.#sendAside(this.#caller, bytes, true);
      } else {
        this.#endpoint.send(bytes, to.address);
        counters.datagramsSent++;
        counters.bytesSent += bytes.length;
        this.#sendAside(to, bytes, bothWays || this.#mayAllBeBlocked || this.isOnSideChannel);
      }
    } catch {
      // To the protocol this is one more lost packet.
      counters.sendErrors++;
    } finally {
      this.isSending = false;
    }
  }

  #sendAside(to: Destination, bytes: Uint8Array, isForced: boolean): void {
    if (!this.sideChannel || !(isForced || this.#blocked.size > 0)) return;
    const id = to.id ?? this.#table.peerAt(to.address)?.id;
    if (id === undefined || !(isForced || this.#blocked.has(id))) return;
    // A copy, since the channel may queue it while the codec reuses its buffer.
    if (this.sideChannel.send(id, new Uint8Array(bytes))) this.#context.counters.sideChannelSent++;
  }
}
