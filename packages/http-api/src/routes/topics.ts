import { codeOf } from '@uncorded/error';
import type { MessageInfo } from '@uncorded/member';
import * as shapes from '../openapi/shapes.js';
import { readValue } from '../request/body.js';
import { noQuery, subscribeQuery } from '../request/queries.js';
import { dataEvent, EventStream } from '../response/event-stream.js';
import { closed, Problem } from '../response/problem.js';
import { replyNoContent } from '../response/reply.js';
import { route } from '../routing/route.js';

const topicPath = '/v1/topics/:name{.+}';

export const topicRoutes = [
  route({
    method: 'POST',
    path: topicPath,
    query: noQuery,
    about: {
      id: 'publish',
      summary: 'Publish a message',
      body: shapes.valueContent,
      reply: { status: 204, description: 'It is on its way. Nobody confirms a message.' },
    },
    async handle({ member, request, response, name }) {
      const message = await readValue({ request, response }, member.store.limits);
      if (member.closing.aborted) throw closed();
      member.publish(name, message);
      replyNoContent(response);
    },
  }),
  route({
    method: 'GET',
    path: topicPath,
    query: subscribeQuery,
    about: {
      id: 'subscribe',
      summary: 'Subscribe to a topic',
      reply: {
        status: 200,
        description:
          'Events whose data is `{ message, topic, from, local }`, and events named `gap` where some may be missing.',
        content: { 'text/event-stream': undefined },
      },
    },
    async handle({ member, held, response, name, query }) {
      const signal = held.hold(response);
      // Nothing is promised before the stream opens, so nothing is kept until then.
      let stream: EventStream | undefined;
      const stop = member.subscribe(
        name,
        (message, info) => stream?.send(() => eventOf(message, info)),
        {
          signal,
          onGap: (gap) => stream?.send(() => `event: gap\ndata: ${JSON.stringify(gap)}\n\n`),
        },
      );
      if (query.peers) {
        await member.store.flush(query).catch((error) => {
          if (codeOf(error) !== 'TIMEOUT') throw error;
          throw new Problem(
            'TIMEOUT',
            'Too few members confirmed the subscription in time, so it has ended.',
          );
        });
        signal.throwIfAborted();
      }
      stream = new EventStream(response, signal, 'subscribed', stop);
    },
  }),
];

/** All subscribers get the same `info` with a message, so they share the bytes made for the first. */
const events = new WeakMap<MessageInfo, WeakRef<Uint8Array>>();

function eventOf(message: unknown, info: MessageInfo): Uint8Array {
  const shared = events.get(info)?.deref();
  if (shared) return shared;
  const event = dataEvent({ message, ...info });
  events.set(info, new WeakRef(event));
  return event;
}
