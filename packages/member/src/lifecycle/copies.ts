import { sleep } from '@uncorded/transport/internal';
import type { MemberContext } from '../context.js';

/** The longest that a member which is closing serves newcomers first. */
const MAX_WAIT_MS = 60_000;
const CHECK_INTERVAL_MS = 10;

/** Waits while newcomers make progress in copying the data, since this member may be their only source. */
export async function finishCopies({ clock, store, limits }: MemberContext): Promise<void> {
  const startedAtMs = clock.monotonic();
  let last = { frames: 0, atMs: startedAtMs };
  for (;;) {
    const frames = store.framesToNewcomers();
    const nowMs = clock.monotonic();
    if (frames === undefined || nowMs - startedAtMs >= MAX_WAIT_MS) return;
    if (frames !== last.frames) last = { frames, atMs: nowMs };
    else if (nowMs - last.atMs >= limits.drainTimeoutMs) return;
    await sleep(clock, CHECK_INTERVAL_MS);
  }
}
