import { UncordedError } from '@uncorded/error';
import { resolveTuning, type TuningOptions } from '@uncorded/swim';
import type { MemberContext } from '../context.js';
import { LAST_DIALS_TIMEOUT_MS } from '../peers/peering.js';
import { copyProgress, finishCopies } from './copies.js';
import { endsWithin } from './deadline.js';
import { type Networking, seatTimeoutOf } from './networking.js';

/** What closing allows for the last frames on the links, beside the hand-over and SWIM's leave. */
const LAST_FRAMES_MS = 2_500;
/** What it allows for the transports to open or close, and for the last batch. */
const TRANSPORTS_TIMEOUT_MS = 2_000;
const STORAGE_TIMEOUT_MS = 30_000;

export interface Running {
  /** Resolves when the member's start has ended, well or badly. */
  readonly started: Promise<void>;
  readonly tuning: TuningOptions | undefined;
  networking(): Networking | undefined;
}

/** The longest that a voter takes to close, beside serving newcomers and storing its last batch. */
export function closeTimeoutOf(limits: { drainTimeoutMs: number }, tuning?: TuningOptions): number {
  return seatTimeoutOf(limits) + departureTimeoutOf(limits, tuning) + 2 * TRANSPORTS_TIMEOUT_MS;
}

function departureTimeoutOf(
  { drainTimeoutMs }: { drainTimeoutMs: number },
  tuning?: TuningOptions,
) {
  const { leaveTimeoutMs } = resolveTuning(tuning);
  return LAST_DIALS_TIMEOUT_MS + 2 * drainTimeoutMs + leaveTimeoutMs + LAST_FRAMES_MS;
}

/** Closes a member in bounded time, and never rejects. */
export async function shutDown(context: MemberContext, { started, tuning, networking }: Running) {
  const { store, atomic, limits, admission } = context;
  const { drainTimeoutMs } = limits;
  const seatMs = atomic ? seatTimeoutOf(limits) : 0;
  const departureMs = seatMs + departureTimeoutOf(limits, tuning);
  if (await waitFor(context, TRANSPORTS_TIMEOUT_MS, 'transports', started)) {
    // A process manager may kill it before the copies end.
    if (copyProgress(context) !== undefined) networking()?.retire();
    await finishCopies(context);
    const departure =
      networking()?.leaveForGood() ??
      Promise.all([atomic?.handOver(seatMs), store.handOver(drainTimeoutMs)]);
    await waitFor(context, departureMs, 'departure', departure);
  } else {
    started.then(() => networking()?.close()).catch(() => {});
  }
  admission.close();
  context.topics.close();
  context.presence.close();
  context.owners.close();
  // Together, so that a request which the store now ends is answered before its socket closes.
  await Promise.all([closeStore(context), closeTransports(context, networking())]);
}

/** To be asked once closing has ended. */
export function strandedWritesError({ log }: MemberContext, networking: Networking | undefined) {
  if (!networking?.hasStrandedWrites) return undefined;
  const error = new UncordedError(
    'CUT_OFF',
    'No peer confirmed the last writes of this member before it closed, and it has no "dataDir", so they may be lost.',
  );
  log.error({ code: error.code }, error.message);
  return error;
}

export async function closeStore(context: MemberContext) {
  const closing = Promise.all([context.atomic?.close(), context.store.close()]);
  await waitFor(context, STORAGE_TIMEOUT_MS, 'storage', closing);
}

export async function closeTransports(context: MemberContext, networking: Networking | undefined) {
  if (networking) await waitFor(context, TRANSPORTS_TIMEOUT_MS, 'transports', networking.close());
}

/** Waits for one part of closing, and resolves with whether it went well. */
async function waitFor(
  { clock, log }: MemberContext,
  timeoutMs: number,
  part: string,
  work: Promise<unknown>,
): Promise<boolean> {
  try {
    if (await endsWithin(clock, timeoutMs, work)) return true;
    throw new UncordedError('TIMEOUT', `Gave up on the ${part} after ${timeoutMs} ms.`);
  } catch (err) {
    log.error({ err }, 'did not close cleanly');
    return false;
  }
}
