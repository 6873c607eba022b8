import { store } from '../collections/store.js';
import { duration } from '../table/field.js';
import { DEFAULT_CONFIRM_MS } from '../table/fields.js';
import { done, ok, operation } from '../table/operation.js';
import { anything, arrayOf } from '../table/shape.js';
import * as shapes from './shapes.js';

export const member = {
  members: operation({
    id: 'listMembers',
    summary: 'List the members',
    route: 'GET /v1/members',
    output: ok('Those that it knows, itself first.', arrayOf(shapes.member)),
    isPerMember: true,
  }),
  // Always 200: a balancer that probed it would otherwise drop a sound member for a peer's fault.
  health: operation({
    id: 'getHealth',
    summary: 'Read what is wrong with the cluster, and what to do',
    route: 'GET /v1/health',
    output: ok('As this member sees it. Whatever it finds, the HTTP status is 200.', shapes.health),
    isPerMember: true,
  }),
  stats: operation({
    id: 'getStats',
    summary: 'Read counters, gauges and the state of each peer',
    route: 'GET /v1/stats',
    output: ok('The figures of this member.', shapes.stats),
    isPerMember: true,
  }),
  quorum: operation({
    id: 'getQuorum',
    summary: 'Read the state of the atomic tier',
    route: 'GET /v1/quorum',
    output: ok('As this member sees it.', shapes.quorum),
    isPerMember: true,
  }),
  recoveryPlan: operation({
    id: 'planRecovery',
    summary: 'Say what a recovery would go on from, and may lose',
    route: 'GET /v1/recovery',
    output: ok('Nothing has changed.', shapes.recoveryPlan),
    isPerMember: true,
    isPinned: true,
  }),
  recoverQuorum: operation({
    id: 'recoverQuorum',
    summary: 'Go on without a majority that is lost, which may lose data',
    route: 'POST /v1/recovery',
    output: ok('Calls are served again.', shapes.recoveryPlan),
    isPerMember: true,
    isPinned: true,
    // A member gives a recovery up after this long.
    holdsMs: 10_000,
  }),
  exportSetAside: operation({
    id: 'exportSetAside',
    summary: 'Stream the atomic maps and jobs of a group that lost to another, as an export',
    route: 'GET /v1/set-aside',
    options: { collection: store.export.options.collection },
    output: store.export.output,
    isPerMember: true,
    isPinned: true,
  }),
  discardSetAside: operation({
    id: 'discardSetAside',
    summary: "Erase this member's copy of the log of a group that lost to another",
    route: 'DELETE /v1/set-aside',
    output: done('It is erased.'),
    isPerMember: true,
    isPinned: true,
  }),
  sync: operation({
    id: 'sync',
    summary: 'Catch up with what a majority has confirmed',
    route: 'POST /v1/sync',
    options: {
      maxAge: { ...duration('It may miss what was flushed this recently.'), holdsMs: undefined },
      timeout: duration('How long it may take: 2s by default.', DEFAULT_CONFIRM_MS),
    },
    output: done('This member shows every earlier majority write.'),
    isRead: true,
  }),
  confirmations: operation({
    id: 'askConfirmations',
    summary: "Ask which other members hold this member's changes so far",
    route: 'POST /v1/confirmations',
    options: { timeout: duration('How long to wait for them: 2s by default.', DEFAULT_CONFIRM_MS) },
    output: ok('Every other member that has not left is in one list.', shapes.confirmations),
    isRead: true,
    isPerMember: true,
    isPinned: true,
  }),
  openApi: operation({
    id: 'getOpenApi',
    summary: 'Describe the API',
    route: 'GET /v1/openapi.json',
    output: ok('This document.', anything),
  }),
};
