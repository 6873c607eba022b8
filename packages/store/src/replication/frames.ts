import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Moment } from '@uncorded/crdt/internal';
import { readDelta } from '../encoding/delta.js';
import { Reader } from '../encoding/reader.js';
import { Writer } from '../encoding/writer.js';
import { malformed } from '../error.js';
import { defaultLimits, type StoreLimits } from '../limits.js';
import type { Delta } from '../replica/records.js';

/** A frame is closed once it reaches this. Only a single large record makes it longer. */
export const TARGET_FRAME_BYTES = 64 * 1024;
/** A frame is also closed at this many dead dots. They take few bytes, and are merged in one go. */
export const MAX_KILLS_PER_FRAME = 1024;
const MIN_DEFLATED_FRAME_BYTES = 256;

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
  deflated: 7,
  confirm: 8,
  confirmed: 9,
  issuerOf: 10,
  take: 11,
  taken: 12,
  handOver: 13,
  handedOver: 14,
} as const;

/** The fields of each frame but those that hold a delta or another frame, in order. */
const LAYOUTS = {
  /** "This is the hash of my state. Is yours the same?" */
  compare: { hash: 'hash', isReady: 'boolean' },
  compared: { isEqual: 'boolean', isReady: 'boolean', now: 'integer' },
  /** A part of the summary of a member that wants a repair. */
  request: { isLast: 'boolean', part: 'bytes' },
  /** The repair is whole. `isReady` is as of its snapshot. */
  repaired: { isReady: 'boolean' },
  /** "Tell me when all that came before this is applied and stored." */
  confirm: {},
  confirmed: {},
  /** "I answer takes for these replicas, and no others." */
  issuerOf: { replicas: 'strings' },
  take: {
    serial: 'integer',
    replica: 'string',
    counter: 'integer',
    collection: 'string',
    key: 'string',
  },
  /** With `isIssuer` false it is no verdict: somebody else must be asked. */
  taken: { serial: 'integer', isIssuer: 'boolean', isWon: 'boolean' },
  /** "I have stopped answering for these replicas. Will you?" */
  handOver: { replicas: 'strings' },
  handedOver: { isAccepted: 'boolean' },
} as const satisfies Record<string, Record<string, keyof FieldTypes>>;

interface FieldTypes {
  hash: number;
  integer: number;
  boolean: boolean;
  string: string;
  strings: readonly string[];
  bytes: Uint8Array;
}

type Layouts = typeof LAYOUTS;

export type ControlFrame<Type extends keyof Layouts = keyof Layouts> = {
  [T in Type]: { type: T } & {
    [Name in keyof Layouts[T]]: FieldTypes[Layouts[T][Name] & keyof FieldTypes];
  };
}[Type];

export type Frame =
  ControlFrame | { type: 'push'; delta: Delta } | { type: 'repair'; delta: Delta };

const typeByCode = new Map(
  Object.entries(FrameType).map(([type, code]) => [code as number, type as keyof typeof FrameType]),
);
const fieldsByType = new Map(
  Object.entries(LAYOUTS).map(([type, layout]) => [type, Object.entries<keyof FieldTypes>(layout)]),
);
const writer = new Writer();

export function writeFrame(frame: ControlFrame): Buffer {
  writer.byte(FrameType[frame.type]);
  for (const [name, type] of fieldsByType.get(frame.type)!) {
    writer[type === 'integer' ? 'number' : type](
      (frame as unknown as Record<string, never>)[name]!,
    );
  }
  return writer.take();
}

/** The frame compressed, if that saves a tenth. */
export function deflate(frame: Buffer, { maxInflatedBytes }: StoreLimits): Buffer {
  if (frame.length < MIN_DEFLATED_FRAME_BYTES || frame.length > maxInflatedBytes) return frame;
  const packed = deflateRawSync(frame, { level: 4 });
  return packed.length < frame.length * 0.9
    ? writer.byte(FrameType.deflated).bytes(packed).take()
    : frame;
}

/** Checks all of the frame before it returns any of it. */
export function readFrame(bytes: Uint8Array, at: Moment, limits = defaultLimits): Frame {
  const reader = new Reader(bytes[0] === FrameType.deflated ? inflate(bytes, limits) : bytes);
  const type = typeByCode.get(reader.byte());
  if (type === undefined || type === 'deflated') throw malformed('its type is unknown');
  if (type === 'push' || type === 'repair') return { type, delta: readDelta(reader, at) };
  const frame: Record<string, unknown> = { type };
  for (const [name, fieldType] of fieldsByType.get(type)!) frame[name] = reader[fieldType]();
  reader.expectEnd();
  return frame as Frame;
}

function inflate(frame: Uint8Array, { maxInflatedBytes }: StoreLimits): Buffer {
  const reader = new Reader(frame.subarray(1));
  const packed = reader.bytes();
  reader.expectEnd();
  try {
    return inflateRawSync(packed, { maxOutputLength: maxInflatedBytes });
  } catch (error) {
    throw malformed(
      `it does not unpack into ${maxInflatedBytes} bytes or fewer. Give all members the same limits.maxInflatedBytes`,
      error,
    );
  }
}
