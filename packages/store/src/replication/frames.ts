import type { Moment } from '@uncorded/crdt';
import { Reader } from '../encoding/reader.js';
import { Writer } from '../encoding/writer.js';
import { malformed } from '../error.js';
import type { StoreLimits } from '../limits.js';
import type { Delta } from '../replica/replica.js';
import { readDelta } from './delta-codec.js';

/** A frame is closed once it reaches this. Only a single large record makes it longer. */
export const TARGET_FRAME_BYTES = 64 * 1024;

/** A nearly full frame, and then the largest write. A key may take two bytes for each character. */
export function largestFrame({ maxKeyBytes, maxValueBytes }: StoreLimits): number {
  return 2 * TARGET_FRAME_BYTES + 2 * maxKeyBytes + maxValueBytes;
}

/** The first byte of a frame. */
export const FrameType = {
  push: 1,
  compare: 2,
  compared: 3,
  request: 4,
  repair: 5,
  repaired: 6,
} as const;

export type ControlFrame =
  /** "This is the hash of my state. Is yours the same?" */
  | { type: 'compare'; hash: number; isReady: boolean }
  | { type: 'compared'; isEqual: boolean; isReady: boolean; now: number }
  /** A part of the summary of a member that wants a repair. */
  | { type: 'request'; isLast: boolean; part: Uint8Array }
  /** The repair is whole. `isReady` is as of its snapshot. */
  | { type: 'repaired'; isReady: boolean };

export type Frame = ControlFrame | { type: 'push' | 'repair'; delta: Delta };

const writer = new Writer();

export function writeFrame(frame: ControlFrame): Buffer {
  writer.byte(FrameType[frame.type]);
  switch (frame.type) {
    case 'compare':
      return writer.hash(frame.hash).boolean(frame.isReady).take();
    case 'compared':
      return writer.boolean(frame.isEqual).boolean(frame.isReady).number(frame.now).take();
    case 'request':
      return writer.boolean(frame.isLast).bytes(frame.part).take();
    case 'repaired':
      return writer.boolean(frame.isReady).take();
  }
}

/** Checks all of the frame before it returns any of it. */
export function readFrame(bytes: Uint8Array, at: Moment): Frame {
  const reader = new Reader(bytes);
  const frame = readFields(reader, at);
  reader.expectEnd();
  return frame;
}

function readFields(reader: Reader, at: Moment): Frame {
  switch (reader.byte()) {
    case FrameType.push:
      return { type: 'push', delta: readDelta(reader, at) };
    case FrameType.compare:
      return { type: 'compare', hash: reader.hash(), isReady: reader.boolean() };
    case FrameType.compared:
      return {
        type: 'compared',
        isEqual: reader.boolean(),
        isReady: reader.boolean(),
        now: reader.integer(),
      };
    case FrameType.request:
      return { type: 'request', isLast: reader.boolean(), part: reader.bytes() };
    case FrameType.repair:
      return { type: 'repair', delta: readDelta(reader, at) };
    case FrameType.repaired:
      return { type: 'repaired', isReady: reader.boolean() };
    default:
      throw malformed('its type is unknown');
  }
}
