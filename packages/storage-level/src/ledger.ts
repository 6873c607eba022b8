import { createHash } from 'node:crypto';

export type Batch = ReadonlyMap<string, Uint8Array | undefined>;

/** Sums of two stay exact in a double. */
const CHECKSUM_BYTES = 6;
const MODULUS = 2 ** (8 * CHECKSUM_BYTES);

/** Stored with each batch: its number, and the checksum of the whole state after it. */
export interface Seal {
  readonly batch: number;
  readonly checksum: number;
}

export interface Change extends Seal {
  readonly lines: ReadonlyMap<string, Line | undefined>;
}

interface Line {
  readonly hash: number;
  readonly bytes: number;
}

/** The checksum is the sum of the entries' hashes, so a batch updates it without a read. */
export class Ledger {
  seal: Seal = { batch: 0, checksum: 0 };
  liveBytes = 0;
  readonly #lines = new Map<string, Line>();

  /** What the batch would make of the ledger, which stays as it is until `apply`. */
  prepare(batch: Batch, number = this.seal.batch + 1): Change {
    const lines = new Map<string, Line | undefined>();
    let { checksum } = this.seal;
    for (const [key, value] of batch) {
      const line = value && { hash: hashOf(key, value), bytes: key.length + value.length };
      lines.set(key, line);
      checksum += MODULUS + (line?.hash ?? 0) - (this.#lines.get(key)?.hash ?? 0);
      checksum %= MODULUS;
    }
    return { batch: number, checksum, lines };
  }

  apply({ batch, checksum, lines }: Change): void {
    this.seal = { batch, checksum };
    for (const [key, line] of lines) {
      this.liveBytes += (line?.bytes ?? 0) - (this.#lines.get(key)?.bytes ?? 0);
      if (line) this.#lines.set(key, line);
      else this.#lines.delete(key);
    }
  }
}

export function hashOf(key: string, value: Uint8Array | string): number {
  const hash = createHash('sha256').update(`${key.length}:${key}`).update(value);
  return hash.digest().readUIntBE(0, CHECKSUM_BYTES);
}

export function writeSeal({ batch, checksum }: Seal): Buffer {
  const bytes = Buffer.alloc(2 * CHECKSUM_BYTES);
  bytes.writeUIntBE(batch, 0, CHECKSUM_BYTES);
  bytes.writeUIntBE(checksum, CHECKSUM_BYTES, CHECKSUM_BYTES);
  return bytes;
}

export function readSeal(bytes: Buffer | undefined): Seal | undefined {
  if (bytes?.length !== 2 * CHECKSUM_BYTES) return undefined;
  return {
    batch: bytes.readUIntBE(0, CHECKSUM_BYTES),
    checksum: bytes.readUIntBE(CHECKSUM_BYTES, CHECKSUM_BYTES),
  };
}

export const isSameSeal = (a: Seal | undefined, b: Seal) =>
  a?.batch === b.batch && a.checksum === b.checksum;
