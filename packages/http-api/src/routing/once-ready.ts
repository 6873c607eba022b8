import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpContext } from '../context.js';
import { httpLimits } from '../limits.js';
import { closed, Problem } from '../response/problem.js';
import type { Route } from './route.js';

const POLL_MS = 20;

/** For a route that would answer from a store that is still empty, or as stale as its disk. */
export function onceReady(route: Route): Route {
  return {
    ...route,
    handle: (call) =>
      call.member.hasCaughtUp()
        ? route.handle(call)
        : catchingUp(call.member).then(() => route.handle(call)),
  };
}

/** It polls, since a promise that stays pending would keep a callback for every request. */
async function catchingUp(member: HttpContext): Promise<void> {
  for (let waitedMs = 0; waitedMs < httpLimits.readyWaitMs; waitedMs += POLL_MS) {
    if (member.closing.aborted) throw closed();
    await sleep(POLL_MS);
    if (member.hasCaughtUp()) return;
  }
  throw new Problem(
    'NOT_READY',
    'This member has not caught up with the cluster, so its answer could be wrong. Wait until its /readyz passes, or ask another.',
  );
}
