import { randomUUID } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { createStore, encodeValue } from '@uncorded/store';
import { type MemberRecord, nativeCodec } from '@uncorded/swim';

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const nestedJson = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

/** Flat, as text from a socket is. V8 would put off the work of `repeat` until its first use. */
export const textOf = (bytes: number) => Buffer.alloc(bytes, 'x').toString('latin1');

export const objectsOf = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ index, name: 'name' }));

export const swimFormat = nativeCodec().open({ cluster: 'uncorded', address: '127.0.0.1:1' });

/** A packet that lists its sender and others, who have all left, so that nobody is called. */
export function memberList(count: number, sender: string = randomUUID()): Buffer {
  const sample = Array.from(
    { length: count },
    (_, index): MemberRecord => ({
      id: index === 0 ? sender : randomUUID(),
      address: '127.0.0.1:1',
      status: 'left',
      generation: 1,
      version: 0,
      payload: undefined,
    }),
  );
  return Buffer.from(swimFormat.encode({ sender, news: [], sample }));
}

/** What a link puts before a body: its length as a varint, and its channel. */
export function frameHeader(bodyBytes: number, channel: number): Buffer {
  const bytes = [];
  let rest = bodyBytes;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Buffer.from([...bytes, rest, channel]);
}

/** The frame in which a store pushes this value to a peer. */
export async function pushOf(value: unknown): Promise<Uint8Array> {
  const store = createStore();
  const frames: Uint8Array[] = [];
  store.connect({ id: 'peer', send: (frame) => frames.push(frame) > 0, close() {} });
  await new Promise(setImmediate);
  frames.length = 0;
  store.createMap('map').set('key', value);
  await store.close();
  return frames.reduce((longest, frame) => (frame.length > longest.length ? frame : longest));
}

const DEFLATED = 7;

export const deflatedFrame = (frame: Uint8Array) =>
  Buffer.concat([Buffer.of(DEFLATED), encodeValue(deflateRawSync(frame))]);
