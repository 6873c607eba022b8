// Not the globals, which a test runner may have replaced.
import { performance } from 'node:perf_hooks';
import { clearInterval, setInterval } from 'node:timers';

const PAUSE_MS = 1000;
const TICK_MS = 200;

/** Notices when this process has stood still for over a second. A timer tells that from idleness. */
export class PauseWatch {
  readonly #onWake: () => void;
  #awakeAtMs = performance.now();
  #wokeAtMs: number | undefined;

  constructor(onWake: () => void) {
    this.#onWake = onWake;
    tickWhileUsed(new WeakRef(this));
  }

  /** `undefined` if there has been none. It reads the clock, as a request may come before the timer. */
  msSincePause(): number | undefined {
    const nowMs = performance.now();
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
