import { operations } from '@uncorded/api/internal';
import { tierOf } from '../request/atomic-tier.js';
import { closed, Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { serve } from '../routing/route.js';

export const quorumRoutes = [
  serve(operations.member.quorum, ({ member, response }) =>
    replyJson(response, 200, member.quorum()),
  ),
  serve(operations.member.recoveryPlan, ({ member, response }) => {
    const plan = tierOf(member).recoveryPlan();
    if (!plan) {
      const detail = `There is nothing to recover: the atomic tier is "${member.quorum().state}".`;
      throw new Problem('QUORUM_NOT_LOST', detail);
    }
    replyJson(response, 200, plan);
  }),
  serve(operations.member.recoverQuorum, async ({ member, response }) => {
    if (member.closing.aborted) throw closed();
    replyJson(response, 200, await tierOf(member).recover());
  }),
  serve(operations.member.sync, async ({ member, response, query }) => {
    if (member.closing.aborted) throw closed();
    await member.sync(query);
    replyNoContent(response);
  }),
];
