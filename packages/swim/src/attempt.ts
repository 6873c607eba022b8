import type { Timer } from '@uncorded/transport';
import type { Context } from './context.js';

/**
 * Calls `attempt` now and after each probe timeout, until it is cancelled or `timeoutMs` is over.
 * A caller awaits the outcome, so these timers keep the process alive.
 */
export function attemptFor(
  { clock, tuning }: Context,
  timeoutMs: number,
  attempt: () => void,
  onTimeout: () => void,
): Timer {
  let timer: Timer;
  const run = (remainingMs: number) => {
    const waitMs = Math.min(remainingMs, tuning.probeTimeoutMs);
    const next = waitMs < remainingMs ? () => run(remainingMs - waitMs) : onTimeout;
    timer = clock.after(waitMs, next, { keepAlive: true });
    attempt();
  };
  run(timeoutMs);
  return { cancel: () => timer.cancel() };
}
