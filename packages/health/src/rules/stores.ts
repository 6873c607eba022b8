import { type Finding, type FindingCode, fault, warning } from '../findings.js';
import type { Condition, Evidence } from '../observation.js';

const meanings: Record<Condition, [FindingCode, string]> = {
  full: ['STORE_FULL', 'is full, and refuses writes.'],
  atomicFull: ['STORE_FULL', 'holds a full atomic tier, which refuses writes and leases.'],
  nearlyFull: ['STORE_NEARLY_FULL', 'has used over 80% of its room.'],
  atomicNearlyFull: ['STORE_NEARLY_FULL', "has used over 80% of the atomic tier's room."],
  jobsFull: ['JOBS_FULL', 'has no room for more jobs.'],
  jobsNearlyFull: ['JOBS_NEARLY_FULL', 'has used over 80% of its room for jobs.'],
  diskFailing: ['DISK_FAILING', 'cannot store its writes on its disk.'],
  atomicDiskFailing: ['DISK_FAILING', "cannot store the atomic tier's log on its disk."],
  atomicSetAside: [
    'LOG_SET_ASIDE',
    'keeps the log of a group of voters that lost to another. It may hold writes that the cluster lacks.',
  ],
};

const warnings = new Set<FindingCode>(['STORE_NEARLY_FULL', 'JOBS_NEARLY_FULL', 'LOG_SET_ASIDE']);

export function* stores({ conditions, nameOf }: Evidence): Generator<Finding> {
  for (const [id, ofMember] of conditions) {
    for (const condition of ofMember) {
      const [code, what] = meanings[condition];
      yield (warnings.has(code) ? warning : fault)(code, [id], `${nameOf(id)} ${what}`);
    }
  }
}
