import { operations } from '@uncorded/api/internal';
import type { HttpContext } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { closed, Problem } from '../response/problem.js';
import { replyNoContent } from '../response/reply.js';
import { serve } from '../routing/route.js';
import { sendExport } from '../transfer/export-stream.js';

export const setAsideRoutes = [
  serve(operations.member.exportSetAside, ({ member, held, response, query: { collection } }) => {
    const { maps, ...log } = setAsideOf(member);
    const wanted = maps.filter(({ name }) => collection === undefined || name === collection);
    if (collection !== undefined && wanted.length === 0)
      throw new Problem('NOT_FOUND', `That log has no map ${JSON.stringify(collection)}.`);
    const selection = { collections: [], atomicMaps: [], setAside: { ...log, maps: wanted } };
    return sendExport(member, selection, response, held.hold(response));
  }),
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
