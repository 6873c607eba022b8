import {
  Bytes,
  isShares,
  joinShares,
  type Key,
  type Moment,
  rawKeyOf,
  type Shares,
} from '@uncorded/crdt/internal';
import type { Clock } from '@uncorded/transport';
import { decode } from '../encoding/decode.js';
import { encode } from '../encoding/encode.js';
import { ceilings } from '../limits.js';
import { expiryAfter } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import { bytesOf } from '../replica/usage.js';

/** Stands for a new key's record in the check for room, at about its size. */
const FIRST_SHARE = Bytes.of(Buffer.alloc(20));
/** Tallies lie on the heap, so a turn that counts very many keys writes them as it goes. */
const MAX_PENDING_BYTES = 1024 * 1024;

/** A count that is being changed in this turn. */
export interface Tally {
  /** As a held record has it, if there is one: bytes are found and copied quicker than text. */
  key: Key;
  shares: Shares;
  /** The end of its window. */
  readonly expiresAt: number;
  /** The replica's count of merges when `shares` last took in what it holds. */
  mergeCount: number;
  /** The latest among the records that it takes the place of. */
  deadline: number;
}

/**
 * The counts of all counters. A key's record holds every share that its writer knew, and concurrent
 * records are joined. Changes gather here until the turn ends, so a busy key costs one record.
 */
export class Increments {
  /** By collection and key. */
  readonly #pending = new Map<string, Map<string, Tally>>();
  readonly #replica: Replica;
  readonly #clock: Clock;
  #pendingBytes = 0;
  /** The part of that which is for new keys. */
  #promisedBytes = 0;

  constructor(replica: Replica, clock: Clock) {
    this.#replica = replica;
    this.#clock = clock;
  }

  /** A key's count as it is now. It is written only if it is given to `change`. */
  read(collection: string, key: string, expiresAt: number): Tally {
    const tally = this.#pending.get(collection)?.get(key) ?? {
      key,
      shares: [],
      expiresAt,
      mergeCount: -1,
      deadline: -Infinity,
    };
    this.#catchUp(collection, tally);
    return tally;
  }

  /** Throws, and changes nothing, if the store is closed or has no room for a new key. */
  change(collection: string, key: string, tally: Tally, shares: Shares): void {
    this.#replica.checkOpen();
    if (tally.shares.length === 0) {
      this.#replica.checkWrite(collection, key, FIRST_SHARE, this.#promisedBytes);
      this.#promisedBytes += bytesOf(key, FIRST_SHARE);
    }
    tally.shares = shares;
    if (this.#pending.size === 0) this.#clock.soon(() => this.commit());
    const tallies = this.#pending.get(collection) ?? new Map<string, Tally>();
    const { size } = tallies;
    if (tallies.set(key, tally).size === size) return;
    this.#pending.set(collection, tallies);
    this.#pendingBytes += bytesOf(key, FIRST_SHARE);
    if (this.#pendingBytes > MAX_PENDING_BYTES) this.commit();
  }

  /** Writes what has gathered. */
  commit(): void {
    if (this.#pending.size === 0) return;
    const pending = [...this.#pending];
    const at = this.#replica.moment();
    this.#pending.clear();
    this.#pendingBytes = this.#promisedBytes = 0;
    for (const [collection, tallies] of pending) {
      for (const tally of tallies.values()) this.#write(collection, tally, at);
    }
  }

  #write(collection: string, tally: Tally, at: Moment): void {
    if (tally.expiresAt <= at.now) return;
    this.#catchUp(collection, tally);
    const { expiresAt, deadline } = expiryAfter(tally.expiresAt - at.now, at);
    // It carries other members' shares, so a clock that is ahead here must not erase them early.
    const expiry = { expiresAt, deadline: Math.max(deadline, tally.deadline) };
    this.#replica.writeChecked(collection, tally.key, encode(tally.shares, ceilings), expiry, at);
  }

  #catchUp(collection: string, tally: Tally): void {
    if (tally.mergeCount === this.#replica.mergeCount) return;
    tally.mergeCount = this.#replica.mergeCount;
    for (const record of this.#replica.held(collection, tally.key)) {
      const { value, deadline } = record;
      tally.key = rawKeyOf(record);
      tally.shares = joinShares(tally.shares, sharesIn(value as Bytes));
      if (deadline !== Infinity) tally.deadline = Math.max(tally.deadline, deadline);
    }
  }
}

/** A release that knows no counters lets anything be written under their names. That counts as nothing. */
export function sharesIn(encoded: Bytes): Shares {
  const shares = decode(encoded);
  return isShares(shares) ? shares : [];
}
