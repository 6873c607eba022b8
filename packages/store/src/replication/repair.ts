import type { Moment, Snapshot, Summary } from '@uncorded/crdt';
import { malformed } from '../error.js';
import { DeltaWriter } from './delta-codec.js';
import { FrameType, TARGET_FRAME_BYTES, writeFrame } from './frames.js';
import { readSummary, writeSummary } from './summary-codec.js';

/** Room for the gaps that a catch-up of over ten million keys leaves when it is cut. */
const MAX_REQUEST_BYTES = 32 * 1024 * 1024;
const MAX_REQUEST_PARTS = MAX_REQUEST_BYTES / TARGET_FRAME_BYTES;

export function* requestFrames(summary: Summary): Generator<Buffer, void> {
  const bytes = writeSummary(summary);
  for (let start = 0; start < bytes.length; start += TARGET_FRAME_BYTES) {
    const stop = start + TARGET_FRAME_BYTES;
    yield writeFrame({
      type: 'request',
      isLast: stop >= bytes.length,
      part: bytes.subarray(start, stop),
    });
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
  snapshot: Snapshot<string>,
  isReady: boolean,
  moment: () => Moment,
): Generator<Buffer, void> {
  const writer = new DeltaWriter(FrameType.repair);
  let at = moment();
  for (const record of snapshot.records()) {
    writer.record(record, at);
    if (writer.length < TARGET_FRAME_BYTES) continue;
    yield writer.take();
    at = moment();
  }
  // Only now the dead: before their successors, they would make an overwritten key read as missing.
  for (const { replica, from, to } of snapshot.dead()) {
    writer.dead(replica, from, to);
    if (writer.length >= TARGET_FRAME_BYTES) yield writer.take();
  }
  if (writer.length > 0) yield writer.take();
  yield writeFrame({ type: 'repaired', isReady });
}
