import { operations } from '@uncorded/api/internal';
import { dataEvent, EventStream } from '../response/event-stream.js';
import { sendPage } from '../response/page.js';
import { replyJson } from '../response/reply.js';
import { serve, serveStream } from '../routing/route.js';

const { presence } = operations;

export const presenceRoutes = [
  serve(presence.list, ({ member, response }) => replyJson(response, 200, member.presences.list())),
  serve(presence.page, async ({ member, response, name, query }) => {
    const page = await member.presences.view(name).page(query);
    sendPage(response, page, ([key, entries]) => [key, { key, entries }]);
  }),
  serve(presence.get, ({ member, response, name, key }) =>
    replyJson(response, 200, { entries: member.presences.view(name).get(key) }),
  ),
  serve(presence.size, ({ member, response, name }) =>
    replyJson(response, 200, { size: member.presences.view(name).size }),
  ),
  serveStream(presence.watch, ({ member, held, response, name, query }) => {
    const signal = held.hold(response);
    const stop = member.presences
      .view(name)
      .watch((change) => stream.send(() => dataEvent(change)), query);
    const stream: EventStream = new EventStream(response, signal, 'watching', stop);
  }),
];
