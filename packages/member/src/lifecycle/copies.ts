import { sleep } from '@uncorded/transport/internal';
import type { MemberContext } from '../context.js';

/** The longest that a member which is closing serves newcomers first. */
const MAX_WAIT_MS = 60_000;
const CHECK_INTERVAL_MS = 10;

/** While newcomers copy its data or the log, a number that changes as they get on. */
export function copyProgress({ store, atomic }: MemberContext): number | undefined {
  const parts = [store.framesToNewcomers(), atomic?.copyProgress()].filter(
    (it) => it !== undefined,
  );
  return parts.length > 0 ? parts.reduce((sum, it) => sum + it) : undefined;
}

/** Waits while newcomers make progress in copying the data, since this member may be their only source. */
export async function finishCopies(context: MemberContext): Promise<void> {
  const { clock, limits } = context;
  const startedAtMs = clock.monotonic();
  let last = { frames: 0, atMs: startedAtMs };
  for (;;) {
    const frames = copyProgress(context);
    const nowMs = clock.monotonic();
    if (frames === undefined || nowMs - startedAtMs >= MAX_WAIT_MS) return;
    if (frames !== last.frames) last = { frames, atMs: nowMs };
    else if (nowMs - last.atMs >= limits.drainTimeoutMs) return;
    await sleep(clock, CHECK_INTERVAL_MS);
  }
}
