import type { Part, Shared } from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';

/** With what its holder keeps, since that may be a voter: a handle, timers and a renewal. */
const LEASE_OVERHEAD_BYTES = 4096;
const ITEM_OVERHEAD_BYTES = 256;
const MAX_LISTED = 1000;

const bytesOfLease = (name: string) => heap.textBytes(name) + LEASE_OVERHEAD_BYTES;

export interface Grant {
  readonly fence: number;
  readonly holder: string;
  readonly deadline: number;
}

export interface ListedLease {
  name: string;
  fence: number;
  holder: string;
  leftMs: number;
}

type LeaseItem = { is: 'lease'; name: string } & Grant;

/** Who holds each lease. */
export class Grants implements Part {
  bytes = 0;
  readonly #grants = new Map<string, Grant>();

  constructor(readonly group: Shared) {}

  get hasDeadlines(): boolean {
    return this.#grants.size > 0;
  }

  get(name: string): Grant | undefined {
    const grant = this.#grants.get(name);
    return grant && grant.deadline > this.group.time ? grant : undefined;
  }

  set(name: string, grant: Grant): void {
    if (!this.#grants.has(name)) this.bytes += bytesOfLease(name);
    this.#grants.set(name, grant);
  }

  delete(name: string): void {
    if (this.#grants.delete(name)) this.bytes -= bytesOfLease(name);
  }

  list() {
    const leases: ListedLease[] = [];
    for (const [name, { fence, holder, deadline }] of this.#grants) {
      const leftMs = deadline - this.group.time;
      if (leftMs > 0) leases.push({ name, fence, holder, leftMs });
      if (leases.length === MAX_LISTED) break;
    }
    return { leases };
  }

  snapshot(): [LeaseItem, number][] {
    return Array.from(this.#grants, ([name, grant]) => [
      { is: 'lease', name, ...grant },
      name.length + ITEM_OVERHEAD_BYTES,
    ]);
  }

  restore({ name, fence, holder, deadline }: LeaseItem): void {
    this.set(name, { fence, holder, deadline });
  }

  *sweep(): Generator<undefined, void> {
    for (const name of this.#grants.keys()) {
      if (!this.get(name)) this.delete(name);
      yield;
    }
  }

  recover(): void {
    this.#grants.clear();
    this.bytes = 0;
  }
}
