import {
  count,
  DONE,
  FULL,
  type Kind,
  keptText,
  type OperationOf,
  operationsOn,
  REFUSED,
  time,
} from '@uncorded/group/internal';
import { heap } from '@uncorded/store/internal';
import * as z from 'zod';
import { Grants, type LeaseEvent, type ListedLease } from './grants.js';

export interface LeaseFields {
  leases?: ListedLease[];
  /** The ticket has a place in the line, and an event will tell of its turn. */
  isInLine?: boolean;
  /** The fences that `renewMany` did not renew. */
  endedFences?: number[];
}

export type LeaseOperation = OperationOf<typeof operations>;

const RENEWAL_BYTES = 64;
const FENCE_BYTES = 16;

const operation = operationsOn<Grants, LeaseFields, LeaseEvent>();
const bytes = ({ lease }: { lease: string }) => heap.textBytes(lease);

/** From level 2 on a renewal takes a version, by which a member can tell whether its copy shows it. */
const renewed = ({ group }: Grants) =>
  group.level > 1 ? { ok: true, version: group.nextVersion() } : DONE;

const operations = {
  /**
   * The result's version is the fence. With the same ticket it can be asked again: that takes up an
   * offer, or keeps the place in line for `wait`, or leaves the line if there is no `wait`.
   */
  acquire: operation({
    input: z.object({
      lease: keptText,
      ttl: time,
      holder: keptText,
      ticket: count.optional(),
      wait: time.optional(),
    }),
    fieldLevels: { ticket: 2, wait: 2 },
    bytes,
    write(grants, { lease, ttl, holder, ticket, wait }, { isFull, events }) {
      const { lines, group } = grants;
      const take = () => {
        const fence = grants.grant(lease, { holder, ttl, ticket });
        events.push({ type: 'leaseAcquired', lease, fence });
        return { ok: true, version: fence };
      };
      if (ticket !== undefined && grants.isWithdrawn(ticket)) return REFUSED;
      if (grants.isFree(lease)) return isFull ? FULL : take();
      if (ticket === undefined) return REFUSED;
      const grant = grants.get(lease);
      if (grant?.ticket === ticket && grant.stage !== 'void') return take();
      if (!wait) {
        lines.leave(lease, ticket);
        return REFUSED;
      }
      if (isFull && !lines.has(lease, ticket)) return FULL;
      grants.wait(lease, { ticket, holder, ttl, deadline: group.time + wait });
      return { ok: false, isInLine: true };
    },
  }),

  /** Its caller has given up on an `acquire`, and may not know what came of it. */
  withdraw: operation({
    level: 2,
    input: z.object({ lease: z.string(), ticket: count, mayStillCome: z.boolean() }),
    bytes,
    write(grants, { lease, ticket, mayStillCome }, entry) {
      grants.withdraw(lease, ticket, entry);
      if (mayStillCome) grants.refuseLater(ticket);
      return DONE;
    },
  }),

  renew: operation({
    input: z.object({ lease: z.string(), ttl: time, fence: count }),
    bytes,
    write: (grants, { lease, ttl, fence }) =>
      grants.renew(lease, fence, ttl) ? renewed(grants) : REFUSED,
  }),

  renewMany: operation({
    level: 2,
    input: z.object({
      renewals: z.array(z.strictObject({ lease: z.string(), ttl: time, fence: count })),
    }),
    bytes: ({ renewals }) => renewals.reduce((sum, it) => sum + bytes(it) + RENEWAL_BYTES, 0),
    write(grants, { renewals }) {
      const ended = renewals.filter(({ lease, fence, ttl }) => !grants.renew(lease, fence, ttl));
      return { ...renewed(grants), endedFences: ended.map(({ fence }) => fence) };
    },
  }),

  release: operation({
    input: z.object({ lease: z.string(), fence: count }),
    bytes,
    write(grants, { lease, fence }, entry) {
      const grant = grants.get(lease);
      if (grant?.fence !== fence || grant.stage === 'offer') return REFUSED;
      grants.release(lease, grant, entry);
      return DONE;
    },
  }),
};

const listed = z.object({ name: z.string(), fence: count, holder: z.string(), leftMs: time });
const held = z.object({ name: keptText, holder: keptText, deadline: time });

export const leaseKind: Kind<Grants, LeaseFields> = {
  create: (group) => new Grants(group),
  operations,
  results: z.object({
    leases: z.array(listed).optional(),
    isInLine: z.boolean().optional(),
    endedFences: z.array(count).optional(),
  }),
  resultBytes: ({ endedFences }) => (endedFences?.length ?? 0) * FENCE_BYTES,
  items: {
    lease: held.extend({
      fence: time,
      ttl: time.optional(),
      ticket: count.optional(),
      stage: z.enum(['offer', 'void']).optional(),
    }),
    leaseWaiter: held.extend({ ticket: count, ttl: time }),
    leaseWithdrawal: z.object({ ticket: count, deadline: time }),
  },
};
