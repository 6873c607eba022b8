/** A zod object schema. Only its output is named, so that the published types need no zod. */
export interface Schema<T> {
  parse(input: unknown): T;
}

/** What a call asks of the state. `op` names its declaration, which gives the other fields. */
export interface Operation {
  readonly op: string;
}

/** Each kind adds fields of its own. */
export interface Result {
  /** Whether it found, wrote or deleted what it was asked to. */
  ok: boolean;
  error?: string;
  version?: number;
}

export const DONE: Result = { ok: true };
export const REFUSED: Result = { ok: false };
export const FULL: Result = { ok: false, error: 'STORE_FULL' };

/** A piece of a snapshot. `is` names its schema. */
export interface Item {
  readonly is: string;
}

/** A change that an entry has made. */
export interface GroupEvent {
  readonly type: string;
}

/** What all kinds have in common. */
export interface Shared {
  /** The group's clock, in milliseconds. Between two entries it never gains more than really passed. */
  readonly time: number;
  /** How long the whole group was stopped or suspended, by its voters' wall clocks. Never count a hold by it. */
  readonly skippedMs: number;
  /** No operation, field or snapshot item of a higher level is in use. */
  readonly level: number;
  /**
   * The longest hold at level 1. A hold is a promise to one caller alone, and a recovery waits it out.
   * From level 2 on this is 0, and each part keeps its own holds through a recovery.
   */
  longestHoldMs: number;
  /** After a recovery, no hold may be granted until this time. */
  readonly holdsFrom: number;
  /** The last version that was given. */
  readonly version: number;
  /** The id of the caller whose call is being applied. */
  readonly callerId: number;
  /** Higher than every earlier one. */
  nextVersion(): number;
}

/** The entry that is being applied. */
export interface Applying<Event = GroupEvent> {
  /** A write that needs more room must give `FULL`. */
  readonly isFull: boolean;
  readonly events: Event[];
  /** Set it if a member waits for these events. All then hear of the entry at once, and not with the next batch. */
  isUrgent: boolean;
}

interface Declared<Input> {
  readonly input: Schema<Input>;
  /** The level that brought it. The default is 1. What it does at a released level never changes. */
  readonly level?: number;
  /** The optional fields that a later level brought. A call that gives one needs that level. */
  readonly fieldLevels?: { readonly [Field in keyof NoInfer<Input>]?: number };
  /** The size of its text. */
  bytes?(input: NoInfer<Input>): number;
}

export interface Read<State, Input, Fields> extends Declared<Input> {
  read(state: State, input: Input): Result & Fields;
  /** Whether the answer may hold something that has expired by `time`, though not yet by the log's. */
  isBehind(state: State, input: Input, time: number): boolean;
  /** Its caller then waits for its own copy, so followers hear at once of what is committed. */
  readonly isUrgent?: boolean;
}

export interface Write<State, Input, Fields, Event> extends Declared<Input> {
  /** Every voter runs this, so it must not throw, and may depend on nothing but its arguments. */
  write(state: State, input: Input, entry: Applying<Event>): Result & Fields;
}

export type Declaration<State = unknown, Input = unknown, Fields = object, Event = GroupEvent> =
  Read<State, Input, Fields> | Write<State, Input, Fields, Event>;

/** Gives the function that declares a kind's operations. It infers each one's input from its schema. */
export function operationsOn<State, Fields = object, Event = never>() {
  return <Input>(declaration: Declaration<State, Input, Fields, Event>) => declaration;
}

export type OperationOf<Table extends Record<string, Declared<unknown>>> = {
  [Op in keyof Table]: { op: Op } & ReturnType<Table[Op]['input']['parse']>;
}[keyof Table];

/**
 * One kind's share of the state. Whatever has expired by the group's time must count as gone, so
 * that each member may erase it when it likes, and still gives the same results.
 */
export interface Part {
  /** About the memory that it takes. */
  readonly bytes: number;
  /** Names a budget of its own, which its operations keep to. It then does not count against the group's limit. */
  readonly budget?: string;
  /** Whether anything waits for the time to move on. */
  readonly hasDeadlines: boolean;
  /** Its items with their sizes, as of this call: they are read while the state goes on changing. */
  snapshot(): Iterable<[item: Item, bytes: number]>;
  restore(item: Item): void;
  /** One pass that erases what has expired. It yields every few microseconds. */
  sweep(): Iterable<undefined>;
  /** Its fields in the result of `list`. */
  list(): object;
  /** Its fields in a result of `STORE_FULL`, for the kind's `explainFull`. */
  whyFull?(): object;
  /** The leader makes an entry once its time reaches this. It may be too early, but never too late. */
  readonly nextDeadline?: number;
  /** Does what has come due, before an entry's calls. Like a write, it must be the same on every voter. */
  advance?(entry: Applying): void;
  /** The group goes on from a log that may lack its last entries. From level 2 on, its holds become void. */
  recover?(): void;
  /** Makes the holds void that were granted with a version below this. */
  endHoldsBelow?(version: number, entry: Applying): void;
  /** How long its longest hold would be waited out after a recovery. */
  heldForMs?(): number;
  /** When its last void hold ends. Until then such a hold is neither renewed nor granted to another. */
  readonly voidUntil?: number;
}

/** A kind of data. The names of its operations, items and errors are unique among a machine's kinds. */
export interface Kind<State extends Part = Part, Fields = object> {
  create(shared: Shared): State;
  readonly operations: Readonly<Record<string, Declaration>>;
  /** The fields that it adds to results, all optional. */
  readonly results: Schema<Fields>;
  /** The size of the text in those fields. */
  resultBytes?(result: Fields): number;
  /** The items of its snapshot, by their `is`. */
  readonly items: Readonly<Record<string, Schema<object>>>;
  /** What a call rejects with, by its result's `error`. */
  readonly errors?: Readonly<Record<string, () => Error>>;
  /** A sentence for the message of `STORE_FULL`. */
  explainFull?(result: Fields): string | undefined;
}
