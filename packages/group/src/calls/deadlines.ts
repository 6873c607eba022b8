import type { Clock, Timer } from '@uncorded/transport';

/** A timer has no finer grain than this. */
const SHARED_MS = 1;

export interface Deadline<Call> {
  readonly setAtMs: number;
  readonly timeoutMs: number;
  readonly keepAlive: boolean;
  readonly calls: Set<Call>;
  readonly timer: Timer;
}

/** The timeouts of calls. Those that begin together and wait equally long share a timer. */
export class Deadlines<Call> {
  readonly #clock: Clock;
  readonly #expired: (call: Call, timeoutMs: number) => void;
  #open: Deadline<Call> | undefined;

  constructor(clock: Clock, expired: (call: Call, timeoutMs: number) => void) {
    this.#clock = clock;
    this.#expired = expired;
  }

  add(call: Call, timeoutMs: number, keepAlive: boolean): Deadline<Call> {
    const nowMs = this.#clock.monotonic();
    let open = this.#open;
    const isAlike = open?.timeoutMs === timeoutMs && open.keepAlive === keepAlive;
    if (!open || !isAlike || nowMs - open.setAtMs >= SHARED_MS) {
      const calls = new Set<Call>();
      const expire = () => {
        if (this.#open?.calls === calls) this.#open = undefined;
        for (const late of calls) this.#expired(late, timeoutMs);
      };
      const timer = this.#clock.after(timeoutMs, expire, { keepAlive });
      open = this.#open = { setAtMs: nowMs, timeoutMs, keepAlive, calls, timer };
    }
    open.calls.add(call);
    return open;
  }

  remove(call: Call, deadline: Deadline<Call>): void {
    if (!deadline.calls.delete(call) || deadline.calls.size > 0) return;
    deadline.timer.cancel();
    if (this.#open === deadline) this.#open = undefined;
  }
}
