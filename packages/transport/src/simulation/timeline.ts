import { setImmediate } from 'node:timers';
import { TransportError } from '../errors.js';
import { EventQueue, type QueuedEvent } from './event-queue.js';

const MAX_EVENTS_PER_BATCH = 512;
/** Work that only ever schedules more work for the same instant would hang a test in silence. */
const MAX_EVENTS_PER_INSTANT = 1_000_000;

/** Simulated time: runs events one by one, in order, and jumps over the gaps between them. */
export class Timeline {
  nowMs = 0;
  readonly #queue = new EventQueue();
  #nextOrder = 0;
  #eventsThisInstant = 0;
  #running = false;

  at(atMs: number, action: () => void): QueuedEvent {
    const event = { atMs, order: this.#nextOrder++, action };
    this.#queue.add(event);
    return event;
  }

  /** Runs `actions` in order, ahead of everything else that is due now. */
  next(actions: (() => void)[]): void {
    actions.forEach((action, index) => {
      this.#queue.add({ atMs: this.nowMs, order: index - actions.length, action });
    });
  }

  /** Resolves with true as soon as `isDone`, or with false after `durationMs`. */
  async advance(durationMs: number, isDone: () => boolean): Promise<boolean> {
    if (this.#running) {
      throw new TransportError(
        'SIMULATION_RUNNING',
        'The simulated network is already running. Await each run, until or settle before the next.',
      );
    }
    const limitMs = this.nowMs + durationMs;
    let done = false;
    this.#running = true;
    this.#eventsThisInstant = 0;
    try {
      await repeatSettled(() => {
        done = isDone();
        return !done && this.#runOne(limitMs);
      });
      return done;
    } finally {
      this.#running = false;
    }
  }

  #runOne(limitMs: number): boolean {
    const event = this.#queue.takeDue(limitMs);
    if (!event) {
      this.nowMs = limitMs;
      return false;
    }
    if (event.atMs > this.nowMs) {
      this.nowMs = event.atMs;
      this.#eventsThisInstant = 0;
    } else if (++this.#eventsThisInstant > MAX_EVENTS_PER_INSTANT) {
      throw new TransportError(
        'SIMULATION_STUCK',
        `Simulated time is stuck at ${this.nowMs} ms. Look for an endless chain of clock.soon.`,
      );
    }
    event.action!();
    return true;
  }
}

/**
 * Calls `step` until it returns false, with every promise and `nextTick` settled before each call.
 * Node drains both between two immediates, even within one turn of its event loop. So a batch of
 * immediates settles as fully as one for each turn would, without a system call for each.
 */
function repeatSettled(step: () => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    let batchSize = 4;
    let remaining = 0;
    let finished = false;
    const startBatch = () => {
      batchSize = Math.min(2 * batchSize, MAX_EVENTS_PER_BATCH);
      for (; remaining < batchSize; remaining++) setImmediate(runStep);
    };
    const runStep = () => {
      if (finished) return;
      try {
        finished = !step();
        if (finished) resolve();
        else if (--remaining === 0) startBatch();
      } catch (error) {
        finished = true;
        reject(error);
      }
    };
    startBatch();
  });
}
