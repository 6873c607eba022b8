import { type InLine, Line } from './line.js';

interface Waiter<T> extends InLine<Waiter<T>> {
  wake(outcome?: T): void;
}

/** For each place, the callers that wait, in the order in which they came. */
export class WaitingLines<T> {
  readonly #byPlace = new Map<string, Line<Waiter<T>>>();

  /** `undefined` if it is aborted, or woken with no outcome. */
  wait(place: string, signal: AbortSignal): Promise<T | undefined> {
    const line = this.#byPlace.get(place) ?? new Line<Waiter<T>>();
    this.#byPlace.set(place, line);
    return new Promise((resolve) => {
      const wake = (outcome?: T) => {
        line.remove(waiter);
        if (!line.oldest) this.#byPlace.delete(place);
        signal.removeEventListener('abort', giveUp);
        resolve(outcome);
      };
      const giveUp = () => wake();
      const waiter: Waiter<T> = { wake, bytes: 0, older: undefined, newer: undefined };
      line.add(waiter);
      signal.addEventListener('abort', giveUp);
    });
  }

  wakeFirst(place: string): void {
    this.#byPlace.get(place)?.oldest?.wake();
  }

  wakeAll(place: string, outcome: T): void {
    const line = this.#byPlace.get(place);
    while (line?.oldest) line.oldest.wake(outcome);
  }
}
