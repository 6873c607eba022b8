import { createHash } from 'node:crypto';
import { Pacer, systemClock } from '@uncorded/transport';

export type Batch = ReadonlyMap<string, Uint8Array | undefined>;

/** Sums of two stay exact in a double. */
const CHECKSUM_BYTES = 6;
const MODULUS = 2 ** (8 * CHECKSUM_BYTES);

/** Stored with each batch: its number, and the checksum of the whole state after it. */
export interface Checkpoint {
  readonly batch: number;
  readonly checksum: number;
}

export interface Change extends Checkpoint {
  readonly summaries: ReadonlyMap<string, EntrySummary | undefined>;
}

interface EntrySummary {
  readonly hash: number;
  readonly bytes: number;
}

/** The hash and size of each entry. The checksum is the hashes' sum, so a batch needs no read. */
export class Ledger {
  checkpoint: Checkpoint = { batch: 0, checksum: 0 };
  liveBytes = 0;
  readonly #summaries = new Map<string, EntrySummary>();

  /** What the batch would make of the ledger, which stays as it is until `apply`. */
  async prepare(batch: Batch, number = this.checkpoint.batch + 1): Promise<Change> {
    const summaries = new Map<string, EntrySummary | undefined>();
    let { checksum } = this.checkpoint;
    await new Pacer(systemClock).each(batch, ([key, value]) => {
      const summary = value && { hash: hashOf(key, value), bytes: key.length + value.length };
      summaries.set(key, summary);
      checksum += MODULUS + (summary?.hash ?? 0) - (this.#summaries.get(key)?.hash ?? 0);
      checksum %= MODULUS;
    });
    return { batch: number, checksum, summaries };
  }

  async apply({ batch, checksum, summaries }: Change): Promise<void> {
    this.checkpoint = { batch, checksum };
    await new Pacer(systemClock).each(summaries, ([key, summary]) => {
      this.liveBytes += (summary?.bytes ?? 0) - (this.#summaries.get(key)?.bytes ?? 0);
      if (summary) this.#summaries.set(key, summary);
      else this.#summaries.delete(key);
    });
  }
}

export function hashOf(key: string, value: Uint8Array | string): number {
  const hash = createHash('sha256').update(`${key.length}:${key}`).update(value);
  return hash.digest().readUIntBE(0, CHECKSUM_BYTES);
}

export function writeCheckpoint({ batch, checksum }: Checkpoint): Buffer {
  const bytes = Buffer.alloc(2 * CHECKSUM_BYTES);
  bytes.writeUIntBE(batch, 0, CHECKSUM_BYTES);
  bytes.writeUIntBE(checksum, CHECKSUM_BYTES, CHECKSUM_BYTES);
  return bytes;
}

export function readCheckpoint(bytes: Buffer | undefined): Checkpoint | undefined {
  if (bytes?.length !== 2 * CHECKSUM_BYTES) return undefined;
  return {
    batch: bytes.readUIntBE(0, CHECKSUM_BYTES),
    checksum: bytes.readUIntBE(CHECKSUM_BYTES, CHECKSUM_BYTES),
  };
}

export const isSameCheckpoint = (a: Checkpoint | undefined, b: Checkpoint) =>
  a?.batch === b.batch && a.checksum === b.checksum;
