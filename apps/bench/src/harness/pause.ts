import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** The monitor sees a pause only between two of its own ticks. */
const TICKS_MS = 5;

const delay = monitorEventLoopDelay({ resolution: 1 });

/** Calls for a process whose event loop is watched. */
export const pauseCalls = {
  async watchPauses() {
    delay.reset();
    delay.enable();
    await sleep(TICKS_MS);
  },
  async longestPauseMs() {
    await sleep(TICKS_MS);
    delay.disable();
    return delay.max / 1e6;
  },
};

interface Watched {
  call(name: keyof typeof pauseCalls): Promise<unknown>;
}

/** The longest pause, in milliseconds, of any of the processes during the work. */
export async function longestPause(processes: Watched[], work: () => Promise<unknown>) {
  await Promise.all(processes.map((it) => it.call('watchPauses')));
  await work();
  const pauses = await Promise.all(processes.map((it) => it.call('longestPauseMs')));
  return Math.max(...(pauses as number[]));
}
