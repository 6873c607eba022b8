import type { Clock, Timer } from '@uncorded/transport';

const SLICES = 10;

/**
 * A timeout for a peer's answer. It runs in slices, so a stall of this process uses up only one:
 * after a stall, timers run before the answer that is waiting has been read.
 */
export function patientTimer(clock: Clock, timeoutMs: number, onTimeout: () => void): Timer {
  let timer: Timer;
  const wait = (slices: number) => {
    timer = clock.after(timeoutMs / SLICES, slices > 1 ? () => wait(slices - 1) : onTimeout);
  };
  wait(SLICES);
  return { cancel: () => timer.cancel() };
}
