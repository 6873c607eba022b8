import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';

/** In the order in which a call passes through them. */
const STAGES = ['joining', 'calls', 'log', 'replies'] as const;

/**
 * Runs a member's work as a turn of the event loop ends, all in one callback. So a call passes every
 * stage in that turn, and what the stages send on a link leaves in one write.
 */
export class TurnEnd {
  readonly #schedule: () => void;
  readonly #due = STAGES.map((): (() => void)[] => []);
  /** The first stage that a run has yet to begin, if one is under way. */
  #nextStage = Infinity;

  constructor(clock: Clock) {
    this.#schedule = oncePerTurn(clock, () => this.#run());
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
      if (stage < this.#nextStage) this.#schedule();
    };
  }

  #run(): void {
    try {
      for (let stage = 0; stage < STAGES.length; stage++) {
        const actions = this.#due[stage]!;
        this.#nextStage = stage + 1;
        for (let count = actions.length; count > 0; count--) actions.shift()!();
      }
    } catch (error) {
      // An application may outlive an uncaught error, and the other actions are still due.
      this.#schedule();
      throw error;
    } finally {
      this.#nextStage = Infinity;
    }
  }
}
