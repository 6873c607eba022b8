import type { Clock } from '../clock.js';
import type { Timeline } from './timeline.js';

/** Wall time at the start of every simulation. */
const EPOCH_MS = Date.UTC(2030, 0, 1);
const MAX_DELAY_MS = 2 ** 31 - 1;
/** Stands for a socket's receive buffer: a paused process loses the datagrams beyond it. */
const MAX_HELD_DATAGRAMS = 4096;

/** In the order of Node's event loop. */
const PHASES = ['timer', 'delivery', 'immediate'] as const;
type Phase = (typeof PHASES)[number];

/** Decides when the code of one host runs: at once, after a pause, or never again. */
export class SimulatedProcess {
  readonly address: string;
  readonly clock: Clock;
  readonly traffic = { datagramsSent: 0, datagramBytesSent: 0, linkBytesSent: 0 };
  clockOffsetMs = 0;
  crashed = false;
  readonly #timeline: Timeline;
  /** Present only during a pause. */
  #held: Record<Phase, (() => void)[]> | undefined;
  #resumeAtMs = 0;
  /** The time that its monotonic clock and its timers have missed. */
  #suspendedMs = 0;

  constructor(address: string, timeline: Timeline) {
    this.address = address;
    this.#timeline = timeline;
    const startedAtMs = timeline.nowMs;
    this.clock = {
      now: () => Math.floor(EPOCH_MS + timeline.nowMs + this.clockOffsetMs),
      monotonic: () => Math.max(0, timeline.nowMs - startedAtMs - this.#suspendedMs),
      after: (delayMs, callback) => this.#startTimer(delayMs, callback),
      soon: (callback) => this.post('immediate', callback),
    };
  }

  get hasRoomForDatagram(): boolean {
    return !this.#held || this.#held.delivery.length < MAX_HELD_DATAGRAMS;
  }

  /** Runs the host's code within the current event, if the host can run. */
  perform(phase: Phase, action: () => void): void {
    if (this.crashed) return;
    if (this.#held) this.#held[phase].push(() => this.perform(phase, action));
    else action();
  }

  /** As `perform`, in an event of its own at this instant. */
  post(phase: Phase, action: () => void): void {
    this.#timeline.at(this.#timeline.nowMs, () => this.perform(phase, action));
  }

  pause(durationMs: number): void {
    const resumeAtMs = Math.max(this.#resumeAtMs, this.#timeline.nowMs + durationMs);
    this.#resumeAtMs = resumeAtMs;
    this.#held ??= { timer: [], delivery: [], immediate: [] };
    this.#timeline.at(resumeAtMs, () => {
      const held = this.#held;
      if (!held || this.#resumeAtMs > resumeAtMs) return;
      this.#held = undefined;
      this.#timeline.next(PHASES.flatMap((phase) => held[phase]));
    });
  }

  suspend(durationMs: number): void {
    this.#suspendedMs += Math.max(
      0,
      this.#timeline.nowMs + durationMs - Math.max(this.#resumeAtMs, this.#timeline.nowMs),
    );
    this.pause(durationMs);
  }

  #startTimer(delayMs: number, callback: () => void) {
    const wholeMs = delayMs >= 1 ? Math.min(Math.ceil(delayMs), MAX_DELAY_MS) : 1;
    let suspendedMs = this.#suspendedMs;
    // Checked late, since a timer that fell due during a pause can still be cancelled.
    const fire = () => event.action && callback();
    const fallDue = () => {
      const missedMs = this.#suspendedMs - suspendedMs;
      suspendedMs = this.#suspendedMs;
      if (missedMs > 0) event = this.#timeline.at(this.#timeline.nowMs + missedMs, fallDue);
      else this.perform('timer', fire);
    };
    let event = this.#timeline.at(this.#timeline.nowMs + wholeMs, fallDue);
    return {
      cancel() {
        event.action = undefined;
      },
    };
  }
}
