import { UncordedError } from '@uncorded/error';
import { type Batch, type Calls, UNKNOWN_CALLER } from './calls.js';
import {
  type Applying,
  type Declaration,
  FULL,
  type GroupEvent,
  type Kind,
  type Operation,
  REFUSED,
  type Read,
  type Result,
} from './kind.js';
import { ownOperations } from './own-operations.js';
import { OVERHEAD_BYTES, type State } from './state.js';

/** An operation's declaration, and the part of the state that it works on. */
interface Row {
  readonly declaration: Declaration;
  readonly isRead: boolean;
  readonly fieldLevels: [field: string, level: number][];
  partOf(state: State): unknown;
}

export interface Applied {
  /** For each caller, the result of each call, unless the caller no longer waits for it. */
  readonly results: (Result | undefined)[][];
  readonly events: GroupEvent[];
  readonly isUrgent: boolean;
}

/** The state machine of some kinds. It holds no state, so all the members of a process share one. */
export class Machine {
  readonly kinds: readonly Kind[];
  /** The highest level that it can apply. */
  readonly level: number;
  readonly #rows = new Map<string, Row>();

  constructor(kinds: readonly Kind[]) {
    this.kinds = kinds;
    this.#add(ownOperations, (state) => state);
    for (const [at, kind] of kinds.entries())
      this.#add(kind.operations, (state) => state.parts[at]);
    this.level = Math.max(
      ...this.declarations.flatMap(([, { level = 1, fieldLevels = {} }]) => [
        level,
        ...Object.values<number>(fieldLevels),
      ]),
    );
  }

  get declarations(): [op: string, Declaration][] {
    return Array.from(this.#rows, ([op, { declaration }]) => [op, declaration]);
  }

  isRead({ op }: Operation): boolean {
    return this.#rows.get(op)!.isRead;
  }

  /** The level that the group must have before this may be sent. */
  levelOf(operation: Operation): number {
    const { declaration, fieldLevels } = this.#rows.get(operation.op)!;
    let level = declaration.level ?? 1;
    for (const [field, its] of fieldLevels) {
      if (Reflect.get(operation, field) !== undefined) level = Math.max(level, its);
    }
    return level;
  }

  /** Whether a member of that level can read these calls. */
  areWithin(level: number, { calls }: Calls): boolean {
    return level >= this.level || calls.every(({ operation }) => this.levelOf(operation) <= level);
  }

  bytesOf(operation: Operation): number {
    return OVERHEAD_BYTES + (this.#rows.get(operation.op)!.declaration.bytes?.(operation) ?? 0);
  }

  bytesOfCalls({ calls }: Calls): number {
    return calls.reduce((sum, { operation }) => sum + this.bytesOf(operation), 0);
  }

  /** Applies an entry of the log. */
  apply(state: State, { time, isFull, callers, level = 1, skippedMs = 0 }: Batch): Applied {
    state.time = Math.max(state.time, time);
    state.level = Math.max(state.level, level);
    state.skippedMs = Math.max(state.skippedMs, skippedMs);
    const entry: Applying = { isFull, events: [], isUrgent: false };
    if (state.level > 1) state.longestHoldMs = 0;
    for (const part of state.parts) part.advance?.(entry);
    const results = callers.map((calls) => this.#applyOnce(state, calls, entry));
    return { results, events: entry.events, isUrgent: entry.isUrgent };
  }

  read(state: State, operation: Operation): Result {
    const { declaration, partOf } = this.#rows.get(operation.op)!;
    return (declaration as Read<unknown, unknown, object>).read(partOf(state), operation);
  }

  isUrgentRead({ op }: Operation): boolean {
    return (this.#rows.get(op)!.declaration as { isUrgent?: boolean }).isUrgent === true;
  }

  /** A write does. So does a read that must first move the log's time on to `time`. */
  needsEntry(state: State, operation: Operation, time: number): boolean {
    const { declaration, partOf } = this.#rows.get(operation.op)!;
    return 'write' in declaration || declaration.isBehind(partOf(state), operation, time);
  }

  /** For a result that has an `error`. */
  errorOf(result: Result): Error {
    const code = result.error!;
    if (code !== FULL.error) return this.kinds.flatMap(({ errors }) => errors?.[code] ?? [])[0]!();
    const sentences = [
      'The atomic tier is full.',
      ...this.kinds.flatMap((kind) => kind.explainFull?.(result) ?? []),
      'Delete something, or raise limits.maxAtomicBytes on every member. Its default follows --max-old-space-size.',
    ];
    return new UncordedError('STORE_FULL', sentences.join(' '));
  }

  #add(operations: Kind['operations'], partOf: Row['partOf']): void {
    for (const [op, declaration] of Object.entries(operations)) {
      if (this.#rows.has(op)) throw new TypeError(`The operation "${op}" is declared twice.`);
      const fieldLevels = Object.entries<number>(declaration.fieldLevels ?? {});
      this.#rows.set(op, { declaration, isRead: 'read' in declaration, fieldLevels, partOf });
    }
  }

  #applyOnce(state: State, { session: callerId, floor, calls }: Calls, entry: Applying) {
    state.callerId = callerId;
    const caller = state.caller(callerId);
    if (caller) {
      caller.usedAt = state.time;
      caller.floor = Math.max(caller.floor, floor);
      for (const serial of caller.results.keys()) {
        if (serial >= caller.floor) break;
        caller.results.delete(serial);
      }
    }
    return calls.map(({ serial, operation }): Result | undefined => {
      if (operation.op === 'register') return this.#write(state, operation, entry);
      if (!caller) return { ok: false, error: UNKNOWN_CALLER };
      if (serial < caller.floor) return undefined;
      const result = caller.results.get(serial) ?? this.#write(state, operation, entry);
      caller.results.set(serial, result);
      return result;
    });
  }

  #write(state: State, operation: Operation, entry: Applying): Result {
    const { declaration, partOf } = this.#rows.get(operation.op)!;
    return 'write' in declaration ? declaration.write(partOf(state), operation, entry) : REFUSED;
  }
}
