import { count, keptText, time } from '@uncorded/group/internal';
import * as z from 'zod';
import { clientSchema } from '../state/records.js';
import { budgeted, declare, JOBS_FULL, JOBS_LEVEL, lacksRoom, write } from './declare.js';

export const settings = {
  /** How far a copy must be to show every earlier write. With `needsTime`, its time is fresh then too. */
  jobsSerial: declare({
    level: JOBS_LEVEL,
    input: z.object({ needsTime: z.boolean() }),
    read: ({ serial, group }) => ({
      ok: true,
      reply: { serial, number: group.time + group.skippedMs },
    }),
    isBehind: (_, { needsTime }) => needsTime,
    isUrgent: true,
  }),

  pauseQueue: write({ isPaused: z.boolean() }, (queue, { isPaused }) => {
    if (isPaused) queue.tables.meta.set('paused', '1');
    else queue.tables.meta.delete('paused');
    queue.emit(isPaused ? 'paused' : 'resumed');
    return undefined;
  }),

  /** Gives how many fields are new. BullMQ calls it for each `Queue`, so it is what makes most queues. */
  setQueueMeta: write(
    { ...budgeted, fields: z.array(z.tuple([keptText, keptText])) },
    (queue, { fields, maxBytes }) => {
      const { meta } = queue.tables;
      const isTooMuch = fields.some(([field, value]) =>
        lacksRoom(queue, maxBytes, value, meta.get(field)),
      );
      if (isTooMuch && queue.jobs.size === 0) return JOBS_FULL;
      const { size } = meta;
      for (const [field, value] of fields) meta.set(field, value);
      return { number: meta.size - size };
    },
  ),

  removeQueueMeta: write({ fields: z.array(z.string()) }, ({ tables: { meta } }, { fields }) => ({
    number: fields.filter((field) => meta.delete(field)).length,
  })),

  /** No job starts for so long under any rate limit, and 0 ends the window. Gives 1 if one was open. */
  limitQueue: write({ durationMs: time }, (queue, { durationMs }) => {
    const wasOpen = queue.window.endsAt > queue.time;
    queue.window = {
      started: Number.MAX_SAFE_INTEGER,
      endsAt: durationMs && queue.time + durationMs,
    };
    return { number: Number(wasOpen) };
  }),

  /** With `jobId`, only if that job has it. Gives 1 if it was freed. */
  freeDeduplicationId: write(
    { id: z.string(), jobId: z.string().optional() },
    (queue, { id, jobId }) => {
      const claim = queue.claimOf(id);
      return {
        number: Number(
          !!claim && claim.jobId === (jobId ?? claim.jobId) && queue.tables.claims.delete(id),
        ),
      };
    },
  ),

  trimQueueEvents: write({ most: count }, ({ events }, { most }) => ({
    number: events.trim(most),
  })),

  /** Gives the event's time. Its serial is one below the reply's. */
  publishQueueEvent: write(
    { name: keptText, fields: z.array(z.tuple([keptText, keptText])), most: count },
    (queue, { name, fields, most }) => {
      const [, number] = queue.emit(name, ...fields.flat());
      queue.events.trim(most);
      return { number };
    },
  ),

  /** It also forgets the clients of members that its caller does not know, such as those from before a stop of all. */
  addQueueClient: write(
    { id: keptText, client: clientSchema, members: z.array(z.string()) },
    (_, { id, client, members }, { clients }) => {
      const known = new Set(members);
      for (const [other, { member }] of clients) if (!known.has(member)) clients.delete(other);
      clients.set(id, client);
      return undefined;
    },
  ),

  removeQueueClient: write({ id: z.string() }, (_, { id }, { clients }) => ({
    number: Number(clients.delete(id)),
  })),
};
