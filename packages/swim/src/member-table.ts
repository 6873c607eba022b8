import type { Random, Timer } from '@uncorded/transport';
import { hashInteger, hashText } from './hash.js';
import { compareIncarnations } from './incarnation.js';
import { isLive, type MemberRecord, type MemberStatus, verdictOn } from './member.js';
import { Rotation } from './rotation.js';

export interface Entry extends MemberRecord {
  /** False while the payload is that of an earlier incarnation: it is shown, but not passed on. */
  payloadIsCurrent: boolean;
  /** Forgets it, once it has died or left. */
  timer: Timer | undefined;
  peerSlot: number;
  listSlot: number;
}

export function recordOf(entry: Entry): MemberRecord {
  const record = verdictOn(entry);
  if (entry.payloadIsCurrent && isLive(entry)) record.payload = entry.payload;
  return record;
}

/** The member list, with its counts, orders and hash kept up to date at each change. */
export class MemberTable {
  readonly self: Entry;
  readonly counts: Record<MemberStatus, number> = { alive: 0, suspect: 0, dead: 0, left: 0 };
  /** The other members that are alive or suspect. */
  readonly peers: Rotation<'peerSlot', Entry>;
  /** Every entry, in the order in which anti-entropy sends them. */
  readonly list: Rotation<'listSlot', Entry>;
  readonly #entries = new Map<string, Entry>();
  readonly #selfId: string;
  #hash = 0;

  constructor(self: MemberRecord, random: Random) {
    this.peers = new Rotation('peerSlot', random);
    this.list = new Rotation('listSlot', random);
    this.#selfId = self.id;
    this.self = this.add(self);
  }

  get size(): number {
    return this.#entries.size;
  }

  /** Covers only the live: members forget the dead at different moments, and still agree. */
  get hash(): number {
    return this.#hash >>> 0;
  }

  get(id: string): Entry | undefined {
    return this.#entries.get(id);
  }

  /** The live member that was last added at an address. It walks the whole list. */
  peerAt(address: string): Entry | undefined {
    let found: Entry | undefined;
    for (const entry of this.#entries.values()) {
      if (entry.address === address && this.#isPeer(entry)) found = entry;
    }
    return found;
  }

  /** This member comes first. */
  entries(): Entry[] {
    return [...this.#entries.values()];
  }

  add({ id, address, status, generation, version, payload }: MemberRecord): Entry {
    const entry: Entry = {
      id,
      address,
      status,
      generation,
      version,
      payload,
      payloadIsCurrent: payload !== undefined,
      timer: undefined,
      peerSlot: 0,
      listSlot: 0,
    };
    this.#entries.set(id, entry);
    this.list.add(entry);
    if (this.#isPeer(entry)) this.peers.add(entry);
    this.#tally(entry, 1);
    return entry;
  }

  update(entry: Entry, record: MemberRecord): void {
    const wasPeer = this.#isPeer(entry);
    this.#tally(entry, -1);
    if (record.payload) {
      entry.payload = record.payload;
      entry.payloadIsCurrent = true;
    } else if (compareIncarnations(record, entry) !== 0) {
      entry.payloadIsCurrent = false;
    }
    entry.address = record.address;
    entry.status = record.status;
    entry.generation = record.generation;
    entry.version = record.version;
    this.#tally(entry, 1);
    if (wasPeer && !this.#isPeer(entry)) this.peers.delete(entry);
    if (!wasPeer && this.#isPeer(entry)) this.peers.add(entry);
  }

  delete(entry: Entry): void {
    this.#entries.delete(entry.id);
    this.list.delete(entry);
    if (this.#isPeer(entry)) this.peers.delete(entry);
    this.#tally(entry, -1);
  }

  #isPeer(entry: Entry): boolean {
    return isLive(entry) && entry.id !== this.#selfId;
  }

  #tally(entry: Entry, change: 1 | -1): void {
    this.counts[entry.status] += change;
    // Exclusive or takes an entry out as it put it in, whatever the order.
    if (isLive(entry)) this.#hash ^= hashEntry(entry);
  }
}

function hashEntry({ id, generation, version, status, payloadIsCurrent }: Entry): number {
  const flags = (status === 'suspect' ? 1 : 0) + (payloadIsCurrent ? 2 : 0);
  return hashInteger(hashInteger(hashInteger(hashText(id), generation), version), flags);
}
