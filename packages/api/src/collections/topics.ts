import { memberCount, required, words } from '../table/field.js';
import { confirmTimeout } from '../table/fields.js';
import { anyValue, done, events, operation } from '../table/operation.js';

const subscription = {
  options: {
    peers: memberCount(
      'How many other members must know of the subscription before it opens.',
      'all',
    ),
    timeout: confirmTimeout('How long to wait for them.'),
  },
  output: events(
    'Events whose data is `{ message, topic, from, local }`, and events named `gap` where some may be missing.',
  ),
};

export const topic = {
  publish: operation({
    id: 'publish',
    summary: 'Publish a message',
    route: 'POST /v1/topics/:name{.+}',
    body: anyValue,
    output: done('It is on its way. Nobody confirms a message.'),
  }),
  subscribe: operation({
    id: 'subscribe',
    summary: 'Subscribe to a topic',
    route: 'GET /v1/topics/:name{.+}',
    ...subscription,
  }),
  subscribeByPrefix: operation({
    id: 'subscribeByPrefix',
    summary: 'Subscribe to every topic that begins with a prefix',
    route: 'GET /v1/topics',
    input: { prefix: required(words('What the topics begin with. It may be empty.')) },
    ...subscription,
  }),
};
