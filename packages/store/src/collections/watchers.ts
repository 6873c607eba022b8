import { decode } from '../encoding/decode.js';
import { invalidOption } from '../error.js';

export interface Change<T = unknown> {
  type: 'set' | 'delete' | 'expire';
  key: string;
  /** With `set`: a map's value, or a set's document. */
  value?: T;
  /** Whether a call on this member caused it. */
  local: boolean;
}

/** A change as it waits for delivery. Each watcher gets its own copy of the value. */
export interface Notice {
  readonly collection: string;
  readonly type: Change['type'];
  readonly key: string;
  readonly encoded: string | undefined;
  readonly local: boolean;
}

export interface Watcher {
  readonly listener: (change: Change, collection: string) => unknown;
  readonly wants: (collection: string, key: string) => boolean;
}

/** Tells listeners of changes, in order, once the write or the merge that made them has returned. */
export class Watchers {
  readonly #active = new Map<Watcher, () => void>();
  readonly #onError: (error: unknown) => void;
  #pending: { watcher: Watcher; notice: Notice }[] = [];

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  get count(): number {
    return this.#active.size;
  }

  /** Returns the function that ends the watch. */
  add(
    watcher: Watcher,
    signal: AbortSignal | undefined,
    initial: Iterable<Notice> = [],
  ): () => void {
    const end = () => {
      this.#active.delete(watcher);
      signal?.removeEventListener('abort', end);
    };
    if (signal?.aborted) return end;
    signal?.addEventListener('abort', end);
    this.#active.set(watcher, end);
    for (const notice of initial) this.#queue(watcher, notice);
    return end;
  }

  notify(notice: Notice): void {
    for (const watcher of this.#active.keys()) {
      if (watcher.wants(notice.collection, notice.key)) this.#queue(watcher, notice);
    }
  }

  /** Ends every watch, after what is pending has been delivered. */
  close(): void {
    queueMicrotask(() => {
      for (const end of this.#active.values()) end();
    });
  }

  #queue(watcher: Watcher, notice: Notice): void {
    if (this.#pending.push({ watcher, notice }) === 1) queueMicrotask(() => this.#deliver());
  }

  #deliver(): void {
    const pending = this.#pending;
    this.#pending = [];
    for (const { watcher, notice } of pending) {
      if (!this.#active.has(watcher)) continue;
      const { type, key, encoded, local } = notice;
      const change =
        encoded === undefined ? { type, key, local } : { type, key, value: decode(encoded), local };
      try {
        const result = watcher.listener(change, notice.collection);
        if (result instanceof Promise) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}

export function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw invalidOption('The listener', 'a function');
}

export function checkPrefix(prefix: unknown = ''): string {
  if (typeof prefix !== 'string') throw invalidOption('prefix', 'a string');
  return prefix;
}
