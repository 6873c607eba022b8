import {
  type Calls,
  type Operation,
  type Operations,
  operations,
  type Page,
} from '@uncorded/api/internal';
import type { AtomicTier } from '../context.js';
import { tierOf } from '../request/atomic-tier.js';
import { readBody } from '../request/body.js';
import { sendPage } from '../response/page.js';
import { Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { type Call, type Route, serve } from '../routing/route.js';

type AnyCall = (input: object, options: object) => Promise<unknown>;

/** Each kind of the atomic tier, with the calls that serve it. */
export const atomicRoutes = [
  ...routesOf(operations.atomicMap, (tier, name) => tier.mapCalls(name)),
  ...routesOf(operations.lease, (tier) => tier.leaseCalls),
];

function routesOf<Of extends Operations>(
  kind: Of,
  callsOf: (tier: AtomicTier, name: string) => Calls<Of>,
): Route[] {
  return Object.entries(kind).map(([callName, operation]) =>
    serve(operation, async (call) => {
      const { member, held, response, name, key, query } = call;
      const run = callsOf(tierOf(member), name)[callName] as AnyCall;
      const body = operation.body && (await readBody(call, operation.body, member.store.limits));
      // It ends when its client goes, but not when the member begins to close: that would answer
      // `CLOSED`, which says that nothing changed, to a write that was already sent.
      // Only a wait for a key ends then, so that its client asks another member.
      const signal = held.hold(response, { endsAtClose: operation.isRead && 'wait' in query });
      answer(call, operation, await run({ ...query, name, key, body }, { ...query, signal }));
    }),
  );
}

function answer({ response }: Call, { absent, output, fields }: Operation, result: unknown): void {
  if (result === undefined) throw new Problem(absent!.code, absent!.detail);
  if (!output.content) replyNoContent(response);
  else if ('after' in fields)
    sendPage(response, result as Page<{ key: string }>, (item) => [item.key, item]);
  else replyJson(response, output.status, result);
}
