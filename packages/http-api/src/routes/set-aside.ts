import { operations } from '@uncorded/api/internal';
import { exportOf } from '@uncorded/queue/internal';
import type { HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { closed, Problem } from '../response/problem.js';
import { replyNoContent } from '../response/reply.js';
import { serve, serveStream } from '../routing/route.js';
import { sendExport } from '../transfer/export-stream.js';
import { isQueueNamed } from '../transfer/queue-records.js';

export const setAsideRoutes = [
  serveStream(
    operations.member.exportSetAside,
    ({ member, held, response, query: { collection } }) => {
      const { maps: all, queues: jobs, origin } = setAsideOf(member);
      const maps = all.filter(({ name }) => collection === undefined || name === collection);
      const { time, skippedMs } = jobs.group;
      const queues = exportOf(jobs, isQueueNamed(collection), Date.now() - time - skippedMs);
      if (collection !== undefined && maps.length + queues.queueCount === 0)
        throw new Problem(
          'NOT_FOUND',
          `That log has no map or queue ${JSON.stringify(collection)}.`,
        );
      const selection = { collections: [], atomicMaps: [], queues, setAside: { origin, maps } };
      return sendExport(member, selection, response, held.hold(response));
    },
  ),
  serve(operations.member.discardSetAside, ({ member, response }) => {
    if (member.closing.aborted) throw closed();
    setAsideOf(member);
    tierOf(member).discardSetAside();
    replyNoContent(response);
  }),
];

function setAsideOf(member: HttpContext) {
  const log = tierOf(member).setAsideLog();
  if (log) return log;
  throw new Problem(
    'NOT_FOUND',
    'This member has set no log aside. "uncorded doctor" names the members that have.',
  );
}
