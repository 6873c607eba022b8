import { isPromise } from 'node:util/types';
import { isError } from '@uncorded/error/internal';
import type { Broadcast } from './broadcasts.js';
import { SwimError } from './errors.js';
import { type Member, snapshotOf } from './member.js';

export interface EventMap {
  member: Member;
  forget: Member;
  broadcast: Broadcast;
}

export type EventName = keyof EventMap;
export type Listener<Name extends EventName> = (event: EventMap[Name]) => void;

/** Holds events until the protocol has finished a step, so that a listener may throw or call back. */
export class Events {
  readonly #listeners: { [Name in EventName]: Set<Listener<Name>> } = {
    member: new Set(),
    forget: new Set(),
    broadcast: new Set(),
  };
  readonly #queue: (() => void)[] = [];
  readonly #onError: (error: unknown) => void;
  #isFlushing = false;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  on<Name extends EventName>(name: Name, listener: Listener<Name>): void {
    if (typeof listener !== 'function') {
      throw new SwimError('INVALID_OPTION', 'A listener must be a function.');
    }
    this.#listenersOf(name).add(listener);
  }

  off<Name extends EventName>(name: Name, listener: Listener<Name>): void {
    this.#listenersOf(name).delete(listener);
  }

  addMember(name: 'member' | 'forget', member: Member): void {
    if (this.#listeners[name].size > 0) this.add(name, snapshotOf(member));
  }

  add<Name extends EventName>(name: Name, event: EventMap[Name]): void {
    this.#queue.push(() => {
      for (const listener of [...this.#listeners[name]]) this.#call(() => listener(event));
    });
  }

  /** Calls the application as a listener is called. */
  defer(callback: () => unknown): void {
    this.#queue.push(() => this.#call(callback));
  }

  flush(): void {
    if (this.#isFlushing || this.#queue.length === 0) return;
    this.#isFlushing = true;
    // What a listener causes joins the end of the queue, so all listeners see one order.
    for (const emit of this.#queue) emit();
    this.#queue.length = 0;
    this.#isFlushing = false;
  }

  #call(callback: () => unknown): void {
    try {
      const result = callback();
      if (isPromise(result)) result.catch((error) => this.#report(error));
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

  #listenersOf<Name extends EventName>(name: Name): Set<Listener<Name>> {
    if (Object.hasOwn(this.#listeners, name)) return this.#listeners[name];
    throw new SwimError(
      'INVALID_OPTION',
      `There is no event ${JSON.stringify(name)}. Use 'member', 'forget' or 'broadcast'.`,
    );
  }
}

export function warnOfListenerError(error: unknown): void {
  process.emitWarning('A membership listener threw. Pass onError to createSwim to handle this.', {
    code: 'SWIM_LISTENER_ERROR',
    detail: isError(error) ? error.stack : undefined,
  });
}
