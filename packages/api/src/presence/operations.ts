import { paging, prefix } from '../table/fields.js';
import { events, ok, operation } from '../table/operation.js';
import {
  arrayOf,
  count,
  described,
  object,
  optional,
  pageOf,
  text,
  value,
} from '../table/shape.js';

const entries = arrayOf(
  object({
    value: optional(value),
    member: described('The id of the member that tracks it.', text),
  }),
);

/** Only reads: an entry lives as long as its member, so only a member can track one. */
export const presence = {
  list: operation({
    id: 'listPresences',
    summary: 'List the presences that have entries',
    route: 'GET /v1/presence',
    output: ok('In order of name.', arrayOf(object({ name: text, size: count }))),
  }),
  page: operation({
    id: 'listPresence',
    summary: 'List who is online',
    route: 'GET /v1/presence/:name',
    options: paging,
    output: ok('A page, in order of key.', pageOf(object({ key: text, entries }), 'PresencePage')),
  }),
  get: operation({
    id: 'getPresence',
    summary: "Read a key's entries",
    route: 'GET /v1/presence/:name/:key',
    output: ok('They are empty if nobody tracks the key.', object({ entries })),
  }),
  size: operation({
    id: 'countPresence',
    summary: 'Count who is online',
    route: 'GET /v1/size/presence/:name',
    output: ok('How many keys anyone tracks.', object({ size: count })),
  }),
  watch: operation({
    id: 'watchPresence',
    summary: 'Watch who joins and leaves',
    route: 'GET /v1/watch/presence/:name',
    options: { prefix },
    output: events('Events whose data is `{ type, key, entries }`.'),
  }),
};
