import type { Context } from './context.js';
import { type MemberRecord, outranks, verdictOn } from './member.js';

/** The last word on forgotten members, so that stale news cannot bring one back. */
export class Tombstones {
  readonly #context: Context;
  /** The oldest comes first. */
  readonly #byId = new Map<string, { record: MemberRecord; sinceMs: number }>();

  constructor(context: Context) {
    this.#context = context;
  }

  get size(): number {
    return this.#byId.size;
  }

  get(id: string): MemberRecord | undefined {
    return this.#byId.get(id)?.record;
  }

  add(record: MemberRecord): void {
    const held = this.get(record.id);
    if (held && !outranks(record, held)) return;
    this.#byId.delete(record.id);
    this.#byId.set(record.id, {
      record: verdictOn(record),
      sinceMs: this.#context.clock.monotonic(),
    });
    this.prune();
  }

  delete(id: string): void {
    this.#byId.delete(id);
  }

  prune(): void {
    const { clock, tuning } = this.#context;
    const oldestKeptMs = clock.monotonic() - tuning.rememberForMs;
    for (const [id, { sinceMs }] of this.#byId) {
      if (sinceMs > oldestKeptMs && this.size <= tuning.maxMembers) return;
      this.#byId.delete(id);
    }
  }
}
