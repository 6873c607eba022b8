import type { ThrottledLog } from '@uncorded/log';
import type { Clock, Timer } from '@uncorded/transport';
import { refusalReasons } from '../wire/hello.js';
import { RecentRefusals } from './recent-refusals.js';

/** A newcomer may reach a member before the news of it does. Only what outlasts this is a fault. */
const NEWS_GRACE_MS = 3_000;
/** Longer than the wait between two dials, so a refusal after it starts a new run of them. */
const RUN_GAP_MS = 30_000;
/** For each direction. The log would not name more. */
const MAX_WATCHED = 64;
const code = 'NOT_ADMITTED';

/** Says on both sides of a `NOT_ADMITTED` what to do, once it is clear that it will not pass. */
export class RefusalLog {
  /** These, and the refusals of every other kind that call for action. */
  readonly recent: RecentRefusals;
  readonly #clock: Clock;
  readonly #log: ThrottledLog;
  readonly #admits: (ip: string) => boolean;
  readonly #strangers = new Map<string, Timer>();
  readonly #refusers = new Map<string, { firstMs: number; lastMs: number }>();
  #isWatching = false;

  constructor(clock: Clock, log: ThrottledLog, admits: (ip: string) => boolean) {
    this.recent = new RecentRefusals(clock);
    this.#clock = clock;
    this.#log = log;
    this.#admits = admits;
  }

  /** Until its stored peers have loaded, a member cannot tell who is a stranger. */
  start(): void {
    this.#isWatching = true;
  }

  /** This member turned away a link or a datagram. */
  refused(host: string): void {
    if (!this.#isWatching || this.#strangers.size >= MAX_WATCHED || this.#strangers.has(host)) {
      return;
    }
    const timer = this.#clock.after(NEWS_GRACE_MS, () => {
      this.#strangers.delete(host);
      if (this.#admits(host)) return;
      const reason = `Neither "allow", "join", discovery nor a member names ${host}. If it is a peer, give every member the same "secret", or add it to this member's "allow".`;
      this.recent.note(host, code, reason);
      this.#log.warn(host, { host, code, reason }, 'refused a host that is not admitted');
    });
    this.#strangers.set(host, timer);
  }

  /** A dial that will be repeated was turned away. */
  wasRefused(address: string): void {
    const lastMs = this.#clock.monotonic();
    for (const [it, run] of this.#refusers) {
      if (lastMs - run.lastMs > RUN_GAP_MS) this.#refusers.delete(it);
    }
    const run = this.#refusers.get(address);
    if (run) {
      run.lastMs = lastMs;
      if (lastMs - run.firstMs >= NEWS_GRACE_MS) this.sayRefusedBy(address);
    } else if (this.#refusers.size < MAX_WATCHED) {
      this.#refusers.set(address, { firstMs: lastMs, lastMs });
    }
  }

  sayRefusedBy(address: string): void {
    const fields = { address, code, reason: refusalReasons[code] };
    this.recent.note(address, code, fields.reason);
    this.#log.warn(address, fields, 'a peer does not admit this member');
  }

  close(): void {
    this.#isWatching = false;
    for (const timer of this.#strangers.values()) timer.cancel();
  }
}
