import { isUint8Array } from 'node:util/types';
import { confirmation, type operations, type QueryOf, toTaggedJson } from '@uncorded/api/internal';
import { codeOf, messageOf } from '@uncorded/error';
import * as z from 'zod';
import { readBytes, readJson } from '../request/body.js';
import { write } from '../request/write.js';
import { Problem } from '../response/problem.js';
import { replyJson } from '../response/reply.js';
import { onceReady } from '../routing/once-ready.js';
import type { Call, Route } from '../routing/route.js';

const KEYS = 'keys';
const keyPath = '/keys/:key{.+}';

const peersSchema = z.array(z.string()).min(1);

type YzmaCall = Call<QueryOf<typeof operations.map.delete>>;

/** `/keys` is the map named `keys`. */
const keyRoutes = [
  yzmaRoute('POST', keyPath, async ({ member, response, key, query }) => {
    const bytes = await readBytes({ response }, member.store.limits.maxValueBytes);
    await write(member, query, (store) => store.map(KEYS).set(key, bytes));
    return `added ${key}`;
  }),
  yzmaRoute('GET', keyPath, async ({ member, key }) => {
    const value = member.store.map(KEYS).get(key);
    if (value === undefined) throw new Problem('NOT_FOUND', 'not found');
    // What was written as a value, through another route, is given as the bytes of its JSON.
    return (isUint8Array(value) ? Buffer.from(value) : Buffer.from(toTaggedJson(value))).toString(
      'base64',
    );
  }),
  yzmaRoute('DELETE', keyPath, async ({ member, key, query }) => {
    await write(member, query, (store) => store.map(KEYS).delete(key));
    return `deleted ${key}`;
  }),
];

/** YzmaDB's routes, with its replies. */
export const yzmaRoutes = [
  ...keyRoutes.map(onceReady),
  yzmaRoute('POST', '/cluster/join', async ({ member, response }) => {
    const peers = peersOf(await readJson({ response }, member.store.limits));
    await member.join(peers).catch((error) => {
      if (reachedItself(error)) return;
      throw new Problem(
        codeOf(error) === 'INVALID_ADDRESS' ? 'INVALID_VALUE' : 'JOIN_FAILED',
        messageOf(error),
      );
    });
    return `joined ${peers.join(',')}`;
  }),
  yzmaRoute('POST', '/cluster/leave', async ({ member }) => {
    await member.leave();
    return 'leave ok';
  }),
];

function yzmaRoute(
  method: Route['method'],
  path: string,
  answer: (call: YzmaCall) => Promise<string>,
): Route {
  return {
    method,
    path,
    fields: confirmation,
    // YzmaDB ignored the query.
    isLenient: true,
    handle: async (call) =>
      replyJson(call.response, 200, { Status: 'ok', Error: '', Data: await answer(call) }),
  };
}

/** YzmaDB counted that as a join, so its scripts send the same list to every member. */
function reachedItself({ cause }: Error): boolean {
  return cause instanceof AggregateError && cause.errors.some((it) => codeOf(it) === 'SELF');
}

/** YzmaDB matched the names of fields in any letter case. */
function peersOf(body: unknown): string[] {
  const field = Object.entries(body ?? {}).find(([name]) => name.toLowerCase() === 'peers');
  const peers = peersSchema.safeParse(field?.[1]).data;
  if (peers) return peers;
  throw new Problem('INVALID_VALUE', 'Send the addresses to join as {"Peers":["host:port"]}.');
}
