import { getHeapStatistics } from 'node:v8';
import type { Latin1 } from '@uncorded/crdt';
import { latin1 } from '../encoding/text.js';
import { isWide } from '../heap.js';
import { machine } from '../machine.js';

const MAX_HEAP_USE = 0.5;
const CHARACTERS_PER_LOOK = 256 * 1024;
/** A buffer takes about as much of the heap as a shorter text does. */
const MIN_PACKED_LENGTH = 256;

interface Packed {
  readonly bytes: Buffer;
  readonly encoding: 'latin1' | 'utf16le';
}

let lengthSinceLook = 0;
let isHeapShort = false;

/**
 * How the core keeps text. Long text is quickest to read as a string. But no limit applies to what
 * peers and the disk bring, or to what a repair holds on to. So while the heap is half used, by
 * whatever, long text goes into buffers. Nothing but speed depends on which it is.
 */
export const rowText: Latin1 = {
  ...latin1,
  pack(text): Packed | undefined {
    if (text.length < MIN_PACKED_LENGTH) return undefined;
    lengthSinceLook += text.length;
    if (lengthSinceLook >= CHARACTERS_PER_LOOK) {
      lengthSinceLook = 0;
      isHeapShort = getHeapStatistics().used_heap_size > machine.heapBytes * MAX_HEAP_USE;
    }
    if (!isHeapShort) return undefined;
    const encoding = isWide(text) ? 'utf16le' : 'latin1';
    // Not from the pool, where one text would keep its neighbours' room.
    const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text, encoding));
    bytes.write(text, encoding);
    return { bytes, encoding };
  },
  unpack(packed) {
    const { bytes, encoding } = packed as Packed;
    return bytes.toString(encoding);
  },
};
