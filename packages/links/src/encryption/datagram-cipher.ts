import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import type { Keys } from './keys.js';

// version (1) | time (4) | serial (8) | ciphertext | tag (16)
//
// The time is the low 32 bits of the sender's clock in milliseconds, and the serial counts up from
// a random start. Together they are the nonce, so two senders share one only if they reach the same
// 64-bit serial in the same millisecond. The key changes daily, which keeps its use within GCM's
// bounds however long a secret lasts, and authenticates the bits of the time that are not sent.
const VERSION = 0xe1;
const TIME_OFFSET = 1;
const SERIAL_OFFSET = 5;
const HEADER_BYTES = 13;
const TAG_BYTES = 16;
const ALGORITHM = 'aes-256-gcm';
const DAY_MS = 86_400_000;
/** Yesterday, today and tomorrow. */
const MAX_DAYS_KEPT = 3;

export const OVERHEAD_BYTES = HEADER_BYTES + TAG_BYTES;

export interface Decrypted {
  readonly bytes: Uint8Array;
  /** By the sender's clock. */
  readonly sentAtMs: number;
  readonly serial: bigint;
}

/** Encrypts with the first secret, and decrypts with any. */
export class DatagramCipher {
  readonly #keys: readonly Keys[];
  readonly #keysByDay = new Map<number, Buffer[]>();
  #serial = randomBytes(8).readBigUInt64BE();

  constructor(keys: readonly Keys[]) {
    this.#keys = keys;
  }

  encrypt(bytes: Uint8Array, nowMs: number): Buffer {
    this.#serial = BigInt.asUintN(64, this.#serial + 1n);
    const header = Buffer.allocUnsafe(HEADER_BYTES);
    header[0] = VERSION;
    header.writeUInt32BE(nowMs >>> 0, TIME_OFFSET);
    header.writeBigUInt64BE(this.#serial, SERIAL_OFFSET);
    const key = this.#keysOf(dayOf(nowMs))[0]!;
    const cipher = createCipheriv(ALGORITHM, key, header.subarray(TIME_OFFSET)).setAAD(header);
    return Buffer.concat([header, cipher.update(bytes), cipher.final(), cipher.getAuthTag()]);
  }

  /** Gives nothing for what is not genuine, or is not from yesterday, today or tomorrow. */
  decrypt(datagram: Uint8Array, nowMs: number): Decrypted | undefined {
    if (datagram.length < OVERHEAD_BYTES || datagram[0] !== VERSION) return undefined;
    const encrypted = Buffer.from(datagram.buffer, datagram.byteOffset, datagram.length);
    // The nearest time that ends in those 32 bits.
    const sentAtMs = nowMs + ((encrypted.readUInt32BE(TIME_OFFSET) - nowMs) | 0);
    const day = dayOf(sentAtMs);
    if (Math.abs(day - dayOf(nowMs)) > 1) return undefined;
    for (const key of this.#keysOf(day)) {
      const bytes = decryptWith(encrypted, key);
      if (bytes) return { bytes, sentAtMs, serial: encrypted.readBigUInt64BE(SERIAL_OFFSET) };
    }
    return undefined;
  }

  #keysOf(day: number): Buffer[] {
    let keys = this.#keysByDay.get(day);
    if (!keys) {
      if (this.#keysByDay.size >= MAX_DAYS_KEPT) this.#keysByDay.clear();
      keys = this.#keys.map((it) => it.derive(`datagrams of day ${day}`));
      this.#keysByDay.set(day, keys);
    }
    return keys;
  }
}

function dayOf(timeMs: number): number {
  return Math.floor(timeMs / DAY_MS);
}

function decryptWith(encrypted: Buffer, key: Buffer): Buffer | undefined {
  const header = encrypted.subarray(0, HEADER_BYTES);
  const nonce = header.subarray(TIME_OFFSET);
  const decipher = createDecipheriv(ALGORITHM, key, nonce, { authTagLength: TAG_BYTES });
  decipher.setAAD(header).setAuthTag(encrypted.subarray(-TAG_BYTES));
  const bytes = decipher.update(encrypted.subarray(HEADER_BYTES, -TAG_BYTES));
  try {
    decipher.final();
    return bytes;
  } catch {
    return undefined;
  }
}
