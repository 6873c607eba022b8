import type { Delta } from './delta.js';
import { type Options, Replicated } from './replicated.js';

/** An observed-remove set of strings. An add beats a concurrent delete. */
export class ORSet extends Replicated<undefined> {
  constructor(options?: Options) {
    super('ORSet', options);
  }

  add(element: string): Delta<undefined> {
    return this.write(element, undefined);
  }

  delete(element: string): Delta<undefined> {
    return this.remove(element);
  }

  values(): Generator<string, void> {
    return this.keys();
  }

  [Symbol.iterator](): Generator<string, void> {
    return this.keys();
  }

  protected isChange(_record: unknown, before: unknown, after: unknown): boolean {
    return (before === undefined) !== (after === undefined);
  }
}
