import type { Summary } from '@uncorded/crdt';
import type { Bytes, Moment, Snapshot } from '@uncorded/crdt/internal';
import { DeltaWriter } from '../encoding/delta.js';
import { readSummary, writeSummary } from '../encoding/summary.js';
import { malformed } from '../error.js';
import type { StoreLimits } from '../limits.js';
import {
  deflate,
  FrameType,
  MAX_KILLS_PER_FRAME,
  TARGET_FRAME_BYTES,
  writeFrame,
} from './frames.js';

/** Room for the gaps that a catch-up of over ten million keys leaves when it is cut. */
const MAX_REQUEST_BYTES = 32 * 1024 * 1024;
const MAX_REQUEST_PARTS = MAX_REQUEST_BYTES / TARGET_FRAME_BYTES;

/** 80 Mbit/s. On a faster link, compressing the records takes longer than sending them. */
const SLOW_LINK_BYTES_PER_MS = 10_000;
/** Waits shorter than this in all say more about the event loop than about the link. */
const MIN_MEASURED_WAIT_MS = 100;

export function* requestFrames(summary: Summary, limits: StoreLimits): Generator<Buffer, void> {
  const bytes = writeSummary(summary);
  for (let start = 0; start < bytes.length; start += TARGET_FRAME_BYTES) {
    const stop = start + TARGET_FRAME_BYTES;
    const part = bytes.subarray(start, stop);
    yield deflate(writeFrame({ type: 'request', isLast: stop >= bytes.length, part }), limits);
  }
}

/** Puts a request together from its parts. */
export class RequestReader {
  #parts: Buffer[] = [];

  /** Returns the summary with the last part. */
  add(part: Uint8Array, isLast: boolean): Summary | undefined {
    if (part.length > TARGET_FRAME_BYTES || this.#parts.length === MAX_REQUEST_PARTS) {
      throw malformed(`a request for a repair is over the limit of ${MAX_REQUEST_BYTES} bytes`);
    }
    this.#parts.push(Buffer.from(part));
    if (!isLast) return undefined;
    const bytes = Buffer.concat(this.#parts);
    this.#parts = [];
    return readSummary(bytes);
  }
}

/** The answer to a request. Each frame is made only when the link has room for it. */
export function* repairFrames(
  snapshot: Snapshot<Bytes>,
  isReady: boolean,
  { limits, isEncrypted }: { limits: StoreLimits; isEncrypted: boolean },
  moment: () => Moment,
): Generator<Buffer, void> {
  const writer = new DeltaWriter(FrameType.repair);
  let at = moment();
  let sentBytes = 0;
  let waitedMs = 0;
  for (const record of snapshot.records()) {
    writer.record(record, at);
    if (writer.length < TARGET_FRAME_BYTES) continue;
    const isSlow = waitedMs > MIN_MEASURED_WAIT_MS && sentBytes < waitedMs * SLOW_LINK_BYTES_PER_MS;
    const frame = isSlow && !isEncrypted ? deflate(writer.take(), limits) : writer.take();
    const handedOverAt = moment().monotonic;
    yield frame;
    at = moment();
    sentBytes += frame.length;
    waitedMs += at.monotonic - handedOverAt;
  }
  // Whoever can write a guess at a secret would see from the compressed size how close it came.
  if (isEncrypted && writer.length > 0) yield writer.take();
  // Only now the dead: before their successors, they would make an overwritten key read as missing.
  let kills = 0;
  for (const { replica, from, to, mayKill } of snapshot.dead()) {
    writer.dead(replica, from, to);
    // A range that kills nothing must still be noted as known.
    kills += mayKill ? to - from : 1;
    if (writer.length < TARGET_FRAME_BYTES && kills < MAX_KILLS_PER_FRAME) continue;
    yield deflate(writer.take(), limits);
    kills = 0;
  }
  if (writer.length > 0) yield deflate(writer.take(), limits);
  yield writeFrame({ type: 'repaired', isReady });
}
