import { openSync, readSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** The monitor sees a pause only between two of its own ticks. */
const TICKS_MS = 5;

const delay = monitorEventLoopDelay({ resolution: 1 });
let ticker: NodeJS.Timeout | undefined;
let longestOwnMs = 0;

export interface Pause {
  ms: number;
  /** The longest with the time left out that the thread was ready to run, and had no core. */
  ownMs: number;
}

const line = Buffer.alloc(128);
let schedstat: number | undefined;

function waitedMs(): number {
  schedstat ??= openSync('/proc/thread-self/schedstat', 'r');
  const length = readSync(schedstat, line, 0, line.length, 0);
  return Number(line.toString('latin1', 0, length).split(' ')[1]) / 1e6;
}

/** A clock that stands while this thread waits for a core. Only Linux tells that. */
function ownTimeMs(): number {
  for (;;) {
    const waited = waitedMs();
    const nowMs = performance.now();
    // Else the thread lost its core between the two readings.
    if (waitedMs() === waited) return nowMs - waited;
  }
}

/** Calls for a process whose event loop is watched. */
export const pauseCalls = {
  async watchPauses() {
    longestOwnMs = 0;
    let lastMs = ownTimeMs();
    ticker = setInterval(() => {
      const nowMs = ownTimeMs();
      longestOwnMs = Math.max(longestOwnMs, nowMs - lastMs);
      lastMs = nowMs;
    }, 1);
    delay.reset();
    delay.enable();
    await sleep(TICKS_MS);
  },
  async longestPause(): Promise<Pause> {
    await sleep(TICKS_MS);
    delay.disable();
    clearInterval(ticker);
    return { ms: delay.max / 1e6, ownMs: longestOwnMs };
  },
};

interface Watched {
  call(name: keyof typeof pauseCalls): Promise<unknown>;
}

export const longestOf = (pauses: Pause[]): Pause => ({
  ms: Math.max(...pauses.map(({ ms }) => ms)),
  ownMs: Math.max(...pauses.map(({ ownMs }) => ownMs)),
});

/** Of any of the processes, during the work. */
export async function longestPause(processes: Watched[], work: () => Promise<unknown>) {
  await Promise.all(processes.map((it) => it.call('watchPauses')));
  await work();
  return longestOf((await Promise.all(processes.map((it) => it.call('longestPause')))) as Pause[]);
}
