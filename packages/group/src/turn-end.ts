import type { Clock } from '@uncorded/transport';

/** In the order in which a call passes through them. */
const STAGES = ['joining', 'calls', 'log', 'replies'] as const;

/**
 * Runs a member's work as a turn of the event loop ends, all in one callback. So a call passes every
 * stage in that turn, and what the stages send on a link leaves in one write.
 */
export class TurnEnd {
  readonly #clock: Clock;
  readonly #due = STAGES.map((): (() => void)[] => []);
  /** The first stage that a run has yet to begin, if one is under way. */
  #nextStage = Infinity;
  #isScheduled = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Gives a function that has `action` run in that stage. The calls of one turn share a run. */
  once(name: (typeof STAGES)[number], action: () => void): () => void {
    const stage = STAGES.indexOf(name);
    let isDue = false;
    const run = () => {
      isDue = false;
      action();
    };
    return () => {
      if (isDue) return;
      isDue = true;
      this.#due[stage]!.push(run);
      if (this.#isScheduled || stage >= this.#nextStage) return;
      this.#isScheduled = true;
      this.#clock.soon(this.#run);
    };
  }

  readonly #run = (): void => {
    this.#isScheduled = false;
    for (let stage = 0; stage < STAGES.length; stage++) {
      const actions = this.#due[stage]!;
      this.#nextStage = stage + 1;
      for (let count = actions.length; count > 0; count--) actions.shift()!();
    }
  };
}
