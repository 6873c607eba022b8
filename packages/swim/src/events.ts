import { SwimError } from './errors.js';
import { type Member, snapshotOf } from './member.js';

export type EventName = 'member' | 'forget';
export type Listener = (member: Member) => void;

/** Holds events until the protocol has finished a step, so that a listener may throw or call back. */
export class Events {
  readonly #listeners = { member: new Set<Listener>(), forget: new Set<Listener>() };
  readonly #queue: [EventName, Member][] = [];
  readonly #onError: (error: unknown) => void;
  #isFlushing = false;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  on(name: EventName, listener: Listener): void {
    if (typeof listener !== 'function') {
      throw new SwimError('INVALID_OPTION', 'A listener must be a function.');
    }
    this.#listenersOf(name).add(listener);
  }

  off(name: EventName, listener: Listener): void {
    this.#listenersOf(name).delete(listener);
  }

  add(name: EventName, member: Member): void {
    if (this.#listeners[name].size > 0) this.#queue.push([name, snapshotOf(member)]);
  }

  flush(): void {
    if (this.#isFlushing || this.#queue.length === 0) return;
    this.#isFlushing = true;
    // What a listener causes joins the end of the queue, so all listeners see one order.
    for (const [name, member] of this.#queue) {
      for (const listener of [...this.#listeners[name]]) this.#call(listener, member);
    }
    this.#queue.length = 0;
    this.#isFlushing = false;
  }

  #call(listener: Listener, member: Member): void {
    try {
      const result: unknown = listener(member);
      if (result instanceof Promise) result.catch((error) => this.#report(error));
    } catch (error) {
      this.#report(error);
    }
  }

  #report(error: unknown): void {
    try {
      this.#onError(error);
    } catch {
      warnOfListenerError(error);
    }
  }

  #listenersOf(name: EventName): Set<Listener> {
    if (Object.hasOwn(this.#listeners, name)) return this.#listeners[name];
    throw new SwimError(
      'INVALID_OPTION',
      `There is no event ${JSON.stringify(name)}. Use 'member' or 'forget'.`,
    );
  }
}

export function warnOfListenerError(error: unknown): void {
  process.emitWarning('A membership listener threw. Pass onError to createSwim to handle this.', {
    code: 'SWIM_LISTENER_ERROR',
    detail: error instanceof Error ? error.stack : undefined,
  });
}
