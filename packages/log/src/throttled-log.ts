import type { Clock } from '@uncorded/transport';
import type { Logger } from './logger.js';

const WINDOW_MS = 60_000;
const MAX_SUBJECTS_PER_WINDOW = 10;

interface Window {
  startMs: number;
  subjects: Set<string>;
  suppressed: number;
}

/** For what a peer or a disk can cause without end: each is said once a minute for a few subjects. */
export class ThrottledLog {
  readonly #log: Logger;
  readonly #clock: Clock;
  /** By message. Messages are constants, which bounds this table. */
  readonly #windows = new Map<string, Window>();

  constructor(log: Logger, clock: Clock) {
    this.#log = log;
    this.#clock = clock;
  }

  warn(subject: string, fields: object, message: string): void {
    this.#say('warn', subject, fields, message);
  }

  error(subject: string, fields: object, message: string): void {
    this.#say('error', subject, fields, message);
  }

  #say(level: 'warn' | 'error', subject: string, fields: object, message: string): void {
    const nowMs = this.#clock.monotonic();
    let window = this.#windows.get(message);
    if (!window || nowMs - window.startMs >= WINDOW_MS) {
      window = { startMs: nowMs, subjects: new Set(), suppressed: window?.suppressed ?? 0 };
      this.#windows.set(message, window);
    }
    if (window.subjects.has(subject) || window.subjects.size >= MAX_SUBJECTS_PER_WINDOW) {
      window.suppressed++;
      return;
    }
    window.subjects.add(subject);
    const { suppressed } = window;
    window.suppressed = 0;
    this.#log[level](suppressed > 0 ? { ...fields, suppressed } : fields, message);
  }
}
