// The main entry would load a native addon, which takes 20 ms and gains nothing on small packets.
import { Packr } from 'msgpackr/pack';

const packr = new Packr({ useRecords: false, encodeUndefinedAsNil: true, variableMapSize: true });

/** Plain MessagePack. `undefined` is written as nil. */
export function pack(value: unknown): Uint8Array {
  return packr.pack(value);
}
