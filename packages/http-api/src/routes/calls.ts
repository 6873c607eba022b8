import type { Calls, Operation, Operations, Page } from '@uncorded/api/internal';
import { readBody } from '../request/body.js';
import { sendPage } from '../response/page.js';
import type { Responder } from '../response/part.js';
import { Problem } from '../response/problem.js';
import { replyJson, replyNoContent } from '../response/reply.js';
import { type Call, type Route, serve } from '../routing/route.js';

type AnyCall = (input: object, options: object) => Promise<unknown>;

/** The routes of a kind whose calls are asynchronous, and so need no handlers of their own. */
export function routesOf<Of extends Operations>(
  kind: Of,
  callsOf: (call: Call<object, Responder>) => Calls<Of>,
): Route[] {
  return Object.entries(kind).map(([callName, operation]) => {
    // Made once, as `missing` is.
    const absent = operation.absent && new Problem(operation.absent.code, operation.absent.detail);
    return serve(operation, async (call) => {
      const { member, held, response, name, key, query } = call;
      const run = callsOf(call)[callName] as AnyCall;
      const body = operation.body && (await readBody(call, operation.body, member.store.limits));
      // It ends when its client goes, but not when the member begins to close: that would answer
      // `CLOSED`, which says that nothing changed, to a write that was already sent.
      // Only a wait for a key ends then, so that its client asks another member.
      const signal = held.hold(response, { endsAtClose: operation.isRead && 'wait' in query });
      const result = await run({ ...query, name, key, body }, { ...query, signal });
      if (result === undefined) throw absent;
      answer(response, operation, result);
    });
  });
}

function answer(response: Responder, { output, fields }: Operation, result: unknown): void {
  if (!output.content) replyNoContent(response);
  else if ('after' in fields)
    sendPage(response, result as Page<{ key: string }>, (item) => [item.key, item]);
  else replyJson(response, output.status, result);
}
