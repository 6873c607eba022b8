import { MARKER } from '@uncorded/crdt/internal';
import { bytesOfText, textOf } from '../encoding/bytes.js';
import { LIMITERS } from '../replica/collection-id.js';
import type { Replica } from '../replica/replica.js';

/**
 * A wall clock that has gained this much on a record shows that the machine was stopped or asleep.
 * Less is left to the monotonic clock, since owners' wall clocks differ.
 */
const STOP_MS = 5000;

/** Where the owners of limiters' keys keep their states. These are a map's records, and are not listed. */
export class LimiterRecords {
  readonly #replica: Replica;

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  get size(): number {
    return this.#replica.shownCount(LIMITERS);
  }

  get bytes(): number {
    return this.#replica.usage.bytesIn(LIMITERS);
  }

  /** A key's encoded state, and how long that has left at the monotonic time `atMs`. */
  read(key: string): { text: string; leftMs: number; atMs: number } | undefined {
    const replica = this.#replica;
    replica.checkOpen();
    const record = replica.lastWritten(LIMITERS, key);
    if (!record || record.value === MARKER) return undefined;
    const { now, monotonic } = replica.moment();
    const leftMs = record.deadline - monotonic;
    const byWallMs = record.expiresAt - now;
    return {
      text: textOf(record.value),
      leftMs: leftMs - byWallMs > STOP_MS ? byWallMs : leftMs,
      atMs: monotonic,
    };
  }

  /** The lifetime counts from `fromMs`, or else from now. So a key that is often rewritten gains no time. */
  write(key: string, text: string, lifetimeMs: number, fromMs?: number): void {
    const at = this.#replica.moment();
    const deadline = (fromMs ?? at.monotonic) + lifetimeMs;
    const expiresAt = at.now + Math.max(1, Math.ceil(deadline - at.monotonic));
    this.#replica.write(LIMITERS, key, bytesOfText(text), { expiresAt, deadline }, at);
  }

  delete(key: string): void {
    this.#replica.remove(LIMITERS, key);
  }
}
