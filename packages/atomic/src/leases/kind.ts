import {
  DONE,
  FULL,
  type Kind,
  type OperationOf,
  operationsOn,
  REFUSED,
} from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import * as z from 'zod';
import { count, keptText, time } from '../fields.js';
import { Grants, type ListedLease } from './grants.js';

export interface LeaseFields {
  leases?: ListedLease[];
}

/** A lease that runs out gives no event: each member erases it at a time of its own. */
export interface LeaseEvent {
  type: 'leaseAcquired' | 'leaseReleased';
  lease: string;
  fence: number;
}

export type LeaseOperation = OperationOf<typeof operations>;

const operation = operationsOn<Grants, LeaseFields, LeaseEvent>();
const bytes = ({ lease }: { lease: string }) => heap.textBytes(lease);

const operations = {
  /** The result's version is the fence. */
  acquire: operation({
    input: z.object({ lease: keptText, ttl: time, holder: keptText }),
    bytes,
    write(grants, { lease, ttl, holder }, { isFull, events }) {
      const { group } = grants;
      if (grants.get(lease) || group.time < group.holdsFrom) return REFUSED;
      if (isFull) return FULL;
      const fence = group.nextVersion();
      group.longestHoldMs = Math.max(group.longestHoldMs, ttl);
      grants.set(lease, { fence, holder, deadline: group.time + ttl });
      events.push({ type: 'leaseAcquired', lease, fence });
      return { ok: true, version: fence };
    },
  }),

  renew: operation({
    input: z.object({ lease: z.string(), ttl: time, fence: count }),
    bytes,
    write(grants, { lease, ttl, fence }) {
      const { group } = grants;
      const grant = grants.get(lease);
      if (grant?.fence !== fence) return REFUSED;
      group.longestHoldMs = Math.max(group.longestHoldMs, ttl);
      grants.set(lease, { ...grant, deadline: Math.max(grant.deadline, group.time + ttl) });
      return DONE;
    },
  }),

  release: operation({
    input: z.object({ lease: z.string(), fence: count }),
    bytes,
    write(grants, { lease, fence }, { events }) {
      if (grants.get(lease)?.fence !== fence) return REFUSED;
      grants.delete(lease);
      events.push({ type: 'leaseReleased', lease, fence });
      return DONE;
    },
  }),
};

const listed = z.object({ name: z.string(), fence: count, holder: z.string(), leftMs: time });

export const leaseKind: Kind<Grants, LeaseFields> = {
  create: (group) => new Grants(group),
  operations,
  results: z.object({ leases: z.array(listed).optional() }),
  items: { lease: z.object({ name: keptText, fence: time, holder: keptText, deadline: time }) },
};
