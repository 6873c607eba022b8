// Estimates of what a cache takes in memory. They were measured with V8, and rounded up.

import { textBytes } from '../heap.js';
import type { VisibleRecord } from '../replica/records.js';
import { bytesOf } from '../replica/usage.js';

const ENTRY_BYTES = 224;
const MARKER_BYTES = 192;
const TAG_BYTES = 320;
const TAG_USE_BYTES = 64;
const NUMBER_BYTES = 8;
/** Evictions and deletes leave gaps between the rows, of up to half their size. */
const GAPS = 1.3;

export const recordBytes = ({ key, value }: Pick<VisibleRecord, 'key' | 'value'>): number =>
  Math.ceil(bytesOf(key, value) * GAPS);

export const entryHeapBytes = (key: string, seenLength: number, tagCount: number): number =>
  ENTRY_BYTES + textBytes(key) + seenLength * NUMBER_BYTES + tagCount * TAG_USE_BYTES;

export const markerHeapBytes = (subject: string): number => MARKER_BYTES + textBytes(subject);

export const tagHeapBytes = (name: string): number => TAG_BYTES + textBytes(name);
