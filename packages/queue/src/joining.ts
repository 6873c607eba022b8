import { hasCode } from '@uncorded/error';
import type { TurnEnd } from '@uncorded/group/internal';
import type { JobOperation } from './kind.js';
import type { Reply } from './operations/declare.js';

/** A joined write is closed once it reaches either of these. */
const MAX_WRITES = 256;
const MAX_TEXT_LENGTH = 64 * 1024;

type Add = Extract<JobOperation, { op: 'addJobs' }>;
type Finish = Extract<JobOperation, { op: 'finishJob' }>;
type Send = (operation: JobOperation, timeoutMs: number, signal?: AbortSignal) => Promise<Reply>;

interface Waiting {
  readonly operation: Add | Finish;
  resolve(reply: Reply | Promise<Reply>): void;
  reject(error: unknown): void;
}

interface Gathered {
  readonly writes: Waiting[];
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
  textLength: number;
}

/**
 * Sends writes in order. Adds or completions that follow each other in a turn go as one operation,
 * since every member pays more for an operation than for a job in it.
 */
export class Joiner {
  readonly #send: Send;
  readonly #flushAsTurnEnds: () => void;
  #gathered: Gathered | undefined;

  constructor(turnEnd: TurnEnd, send: Send) {
    this.#send = (operation, timeoutMs, signal) =>
      send(operation.op === 'addJobs' ? packed(operation) : operation, timeoutMs, signal);
    this.#flushAsTurnEnds = turnEnd.once('joining', () => this.flush());
  }

  write(operation: JobOperation, timeoutMs: number, signal?: AbortSignal): Promise<Reply> {
    if (!isJoinable(operation)) {
      this.flush();
      return this.#send(operation, timeoutMs, signal);
    }
    const open = this.#gathered;
    const fits =
      open &&
      open.timeoutMs === timeoutMs &&
      open.signal === signal &&
      open.writes.length < MAX_WRITES &&
      open.textLength < MAX_TEXT_LENGTH &&
      areAlike(open.writes[0]!.operation, operation, isOfOneJob);
    if (!fits) this.flush();
    this.#gathered ??= { writes: [], timeoutMs, signal, textLength: 0 };
    const gathered = this.#gathered;
    gathered.textLength += textLengthOf(operation);
    this.#flushAsTurnEnds();
    return new Promise((resolve, reject) => gathered.writes.push({ operation, resolve, reject }));
  }

  flush(): void {
    if (!this.#gathered) return;
    const { writes, timeoutMs, signal } = this.#gathered;
    this.#gathered = undefined;
    const sendAlone = ({ operation, resolve }: Waiting) =>
      resolve(this.#send(operation, timeoutMs, signal));
    if (writes.length === 1) {
      sendAlone(writes[0]!);
      return;
    }
    this.#send(joined(writes.map(({ operation }) => operation)), timeoutMs, signal).then(
      ({ ids, replies, serial }) => {
        for (const [at, write] of writes.entries()) {
          const reply: Reply | undefined = ids ? { ids: [ids[at]!] } : replies![at];
          if (reply) write.resolve(Object.assign(reply, { serial }));
          else sendAlone(write);
        }
      },
      (error) => {
        // Nothing was changed then, and some of them may fit.
        for (const write of writes)
          if (hasCode(error, 'STORE_FULL')) sendAlone(write);
          else write.reject(error);
      },
    );
  }
}

/** An add with a parent is not, since the last child of an operation may release that. */
function isJoinable(operation: JobOperation): operation is Add | Finish {
  if (operation.op === 'addJobs')
    return operation.drafts.length === 1 && !operation.laterBytes && !operation.drafts[0]!.parent;
  if (operation.op !== 'finishJob') return false;
  const { token, returnValue, worker } = operation;
  return returnValue !== undefined && token !== undefined && (worker?.token ?? token) === token;
}

const isOfOneJob = (field: string) =>
  field === 'drafts' || field === 'id' || field === 'token' || field === 'returnValue';

const isData = (field: string) => field === 'data';

function textLengthOf(operation: Add | Finish): number {
  if (operation.op === 'finishJob') return operation.id.length + operation.returnValue!.length;
  const { name, data, options } = operation.drafts[0]!;
  return name.length + data.length + options.length;
}

function joined(operations: readonly (Add | Finish)[]): JobOperation {
  const first = operations[0]!;
  if (first.op === 'addJobs')
    return { ...first, drafts: (operations as Add[]).map(({ drafts }) => drafts[0]!) };
  const { queue, now, worker, keep, maxPoints } = first;
  const finishes = operations as Finish[];
  const jobs = finishes.map(({ id, token, returnValue }) => [id, token!, returnValue!]);
  return { op: 'completeJobs', queue, now, worker, keep, maxPoints, jobs: jobs as never };
}

/** Drafts in a row that differ only in their data become one. */
function packed(operation: Add): Add {
  if (operation.drafts.length < 2) return operation;
  const drafts: Add['drafts'] = [];
  let first: Add['drafts'][number] | undefined;
  let moreData: string[] = [];
  for (const draft of operation.drafts) {
    if (!first || !areAlike(first, draft, isData)) {
      first = draft;
      moreData = [];
      drafts.push(draft);
    } else if (moreData.push(draft.data) === 1) drafts[drafts.length - 1] = { moreData, ...first };
  }
  return { ...operation, drafts };
}

/** Compares plain data, at any depth. */
function areAlike(a: unknown, b: unknown, mayDiffer: (field: string) => boolean): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  let surplus = 0;
  for (const field in a) {
    if (!(field in b)) return false;
    if (!mayDiffer(field) && !areAlike(a[field as never], b[field as never], mayDiffer))
      return false;
    surplus++;
  }
  for (const _ in b) surplus--;
  return surplus === 0;
}
