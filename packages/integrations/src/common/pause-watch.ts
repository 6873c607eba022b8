// Not the globals, which a test runner may have replaced.
import { clearInterval, setInterval } from 'node:timers';
import { systemClock } from '@uncorded/transport';
import { SuspendAwareClock } from '@uncorded/transport/internal';

const PAUSE_MS = 1000;
const TICK_MS = 200;

/** Notices when this process or its machine has stood still for over a second. A timer tells that from idleness. */
export class PauseWatch {
  readonly #onWake: () => void;
  readonly #clock = new SuspendAwareClock(systemClock);
  #awakeAtMs = this.#clock.monotonic();
  #wokeAtMs: number | undefined;

  constructor(onWake: () => void) {
    this.#onWake = onWake;
    tickWhileUsed(new WeakRef(this));
  }

  /** `undefined` if there has been none. It reads the clock, as a request may come before the timer. */
  msSincePause(): number | undefined {
    const nowMs = this.#clock.monotonic();
    if (nowMs - this.#awakeAtMs > PAUSE_MS) {
      this.#wokeAtMs = nowMs;
      queueMicrotask(this.#onWake);
    }
    this.#awakeAtMs = nowMs;
    return this.#wokeAtMs === undefined ? undefined : nowMs - this.#wokeAtMs;
  }
}

function tickWhileUsed(reference: WeakRef<PauseWatch>): void {
  const timer = setInterval(() => {
    const watch = reference.deref();
    if (watch) watch.msSincePause();
    else clearInterval(timer);
  }, TICK_MS).unref();
}
