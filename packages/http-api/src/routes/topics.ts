import { operations, type QueryOf } from '@uncorded/api/internal';
import { codeOf } from '@uncorded/error';
import type { MessageInfo } from '@uncorded/member';
import { readValue } from '../request/body.js';
import { dataEvent, EventStream } from '../response/event-stream.js';
import { closed, Problem } from '../response/problem.js';
import { replyNoContent } from '../response/reply.js';
import { type Call, serve, serveStream } from '../routing/route.js';

export const topicRoutes = [
  serve(operations.topic.publish, async ({ member, response, name }) => {
    const message = await readValue({ response }, member.store.limits);
    if (member.closing.aborted) throw closed();
    member.publish(name, message);
    replyNoContent(response);
  }),
  serveStream(operations.topic.subscribe, (call) => subscribe(call, call.name, call.query)),
  serveStream(operations.topic.subscribeByPrefix, ({ query: { prefix, ...query }, ...call }) =>
    subscribe(call, { prefix }, query),
  ),
];

async function subscribe(
  { member, held, response }: Pick<Call, 'member' | 'held' | 'response'>,
  wanted: string | { prefix: string },
  confirmation: QueryOf<typeof operations.topic.subscribe>,
): Promise<void> {
  const signal = held.hold(response);
  // Nothing is promised before the stream opens, so nothing is kept until then.
  let stream: EventStream | undefined;
  const listener = (message: unknown, info: MessageInfo) =>
    stream?.send(() => eventOf(message, info));
  const onGap = (gap: object) => stream?.send(() => `event: gap\ndata: ${JSON.stringify(gap)}\n\n`);
  // Either overload takes these.
  const stop = member.subscribe(wanted as string, listener, { signal, onGap });
  if (confirmation.peers) {
    await member.store.flush(confirmation).catch((error) => {
      if (codeOf(error) !== 'TIMEOUT') throw error;
      throw new Problem(
        'TIMEOUT',
        'Too few members confirmed the subscription in time, so it has ended.',
      );
    });
    signal.throwIfAborted();
  }
  stream = new EventStream(response, signal, 'subscribed', stop);
}

/** All subscribers get the same `info` with a message, so they share the bytes made for the first. */
const events = new WeakMap<MessageInfo, WeakRef<Uint8Array>>();

function eventOf(message: unknown, info: MessageInfo): Uint8Array {
  const shared = events.get(info)?.deref();
  if (shared) return shared;
  const event = dataEvent({ message, ...info });
  events.set(info, new WeakRef(event));
  return event;
}
