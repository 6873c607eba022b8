import { queueBackend } from '@uncorded/integrations/bullmq';
import { withBackend } from 'bullmq';
import { onTestFinished } from 'vitest';
import { startMembers } from './members.js';

/** BullMQ's classes on a member that does not lead, unless it is alone. Each closes as the test ends. */
export async function startJobs(size = 1, limits = {}) {
  const members = await startMembers({ voters: size, limits }, size);
  const db = members.find((it) => it.quorum().leader !== it.id) ?? members[0];
  const backend = queueBackend(db, { inMemory: true });
  const { Queue, Worker, QueueEvents, FlowProducer } = withBackend(backend);
  const connection = {};
  const closing = (made) => {
    onTestFinished(() => made.close());
    return made;
  };
  const workerOf = (processor = null, options = {}) =>
    closing(new Worker('mail', processor, { connection, ...options }));
  const manual = workerOf();
  return {
    db,
    members,
    backend,
    queue: closing(new Queue('mail', { connection })),
    flows: closing(new FlowProducer({ connection })),
    eventsOf: (options = {}) => closing(new QueueEvents('mail', { connection, ...options })),
    workerOf,
    take: (token = 'token') => manual.getNextJob(token, { block: false }),
  };
}
