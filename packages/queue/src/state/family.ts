import { keyOf } from './job.js';
import { bytesOfRecord, CHILD_STATUSES, type Child, type ChildStatus } from './records.js';

/** A small `Map`, and a share of the family that holds it. */
const LIST_OVERHEAD_BYTES = 320;

type Children = ReadonlyMap<string, Child>;

const NONE: Children = new Map();

/** A parent's children, by their status and then by their key. */
export class Family implements Record<ChildStatus, Children> {
  unprocessed = NONE;
  processed = NONE;
  ignored = NONE;
  failed = NONE;
  bytes = 0;
  #frozen: Child[][] | undefined;

  /** `edition` counts the snapshots that were taken before it was made. Each later one may hold it. */
  constructor(readonly edition: number) {}

  statusOf(key: string): ChildStatus | undefined {
    return CHILD_STATUSES.find((status) => this[status].has(key));
  }

  /** Puts a child last under that status, or under none. */
  file(child: Child, status: ChildStatus | undefined): void {
    const key = keyOf(child);
    const earlier = this.statusOf(key);
    if (earlier) {
      this.bytes -= bytesOfRecord(key, this[earlier].get(key));
      (this[earlier] as Map<string, Child>).delete(key);
      if (this[earlier].size === 0) {
        this[earlier] = NONE;
        this.bytes -= LIST_OVERHEAD_BYTES;
      }
    }
    if (!status) return;
    if (this[status] === NONE) {
      this[status] = new Map();
      this.bytes += LIST_OVERHEAD_BYTES;
    }
    (this[status] as Map<string, Child>).set(key, child);
    this.bytes += bytesOfRecord(key, child);
  }

  /** In the order of `CHILD_STATUSES`. It is all that a snapshot may read. */
  lists(): Child[][] {
    return this.#frozen ?? CHILD_STATUSES.map((status) => [...this[status].values()]);
  }

  /** Gives the family that takes further changes. That gets the maps, since lists are far quicker to copy. */
  freeze(edition: number): Family {
    this.#frozen = this.lists();
    const next = new Family(edition);
    next.bytes = this.bytes;
    for (const status of CHILD_STATUSES) next[status] = this[status];
    return next;
  }
}
