import type { Clock, Timer } from '@uncorded/transport';

/** Waits for `work`, but no longer than `timeoutMs`. Resolves with whether it ended in time. */
export async function endsWithin(
  clock: Clock,
  timeoutMs: number,
  work: Promise<unknown>,
): Promise<boolean> {
  let timer: Timer | undefined;
  const overdue = new Promise<boolean>((resolve) => {
    timer = clock.after(timeoutMs, () => resolve(false), { keepAlive: true });
  });
  try {
    return await Promise.race([work.then(() => true), overdue]);
  } finally {
    timer?.cancel();
  }
}
