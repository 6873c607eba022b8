// The main entry would load a native addon, which takes 20 ms and gains nothing on small packets.
import { addExtension, Packr } from 'msgpackr/pack';

// msgpackr knows bytes by `instanceof`, and under jsdom a Buffer descends from another realm's class.
const BufferBase = Object.getPrototypeOf(Buffer);
if (BufferBase !== Uint8Array) {
  addExtension({ Class: BufferBase, write: (bytes: Uint8Array) => new Uint8Array(bytes) });
}

const packr = new Packr({ useRecords: false, encodeUndefinedAsNil: true, variableMapSize: true });

/** Plain MessagePack. `undefined` is written as nil. */
export function pack(value: unknown): Uint8Array {
  return packr.pack(value);
}
