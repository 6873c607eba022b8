import { flag, required, words } from '../table/field.js';
import { confirmation, expiry, paging, values, wait } from '../table/fields.js';
import { anyValue, done, ok, operation } from '../table/operation.js';
import { arrayOf, count, object, optional, pageOf, text, value } from '../table/shape.js';

export const expiryHeader = {
  'uncorded-expires-at': 'When it expires, if it does, in milliseconds since 1970.',
};

export const mapPage = pageOf(object({ key: text, value: optional(value) }), 'MapPage');

const lookup = {
  index: required(words('The name of the index.')),
  term: required(words('What the index gives for the wanted values.')),
};

/** What maps and session maps have in common. */
function keyed(
  noun: string,
  segment: string,
  ids: Record<'page' | 'get' | 'set' | 'delete' | 'keysBy' | 'deleteBy', string>,
) {
  return {
    page: operation({
      id: ids.page,
      summary: `List a ${noun}`,
      route: `GET /v1/${segment}/:name`,
      input: { values },
      options: paging,
      output: ok('A page, in order of key.', mapPage),
    }),
    get: operation({
      id: ids.get,
      summary: `Read a ${noun}'s value`,
      route: `GET /v1/${segment}/:name/:key`,
      input: { wait, siblings: flag('List every concurrent value.') },
      output: {
        status: 200,
        description: 'The value, or with `siblings` a list of `{ value, ts }`.',
        content: anyValue,
        headers: expiryHeader,
      },
    }),
    set: operation({
      id: ids.set,
      summary: `Write a ${noun}'s value`,
      route: `PUT /v1/${segment}/:name/:key`,
      options: { ...expiry, ...confirmation },
      body: anyValue,
      output: done('Written.'),
      isRepeatable: true,
    }),
    delete: operation({
      id: ids.delete,
      summary: `Delete a ${noun}'s key`,
      route: `DELETE /v1/${segment}/:name/:key`,
      options: confirmation,
      output: {
        ...done('The key is gone.'),
        headers: { 'uncorded-existed': 'Whether this member showed the key: true or false.' },
      },
      isRepeatable: true,
    }),
    keysBy: operation({
      id: ids.keysBy,
      summary: `Find a ${noun}'s keys by an index`,
      route: `GET /v1/indexes/${segment}/:name`,
      input: lookup,
      output: ok('All of them.', object({ keys: arrayOf(text) })),
    }),
    deleteBy: operation({
      id: ids.deleteBy,
      summary: `Delete a ${noun}'s keys by an index`,
      route: `DELETE /v1/indexes/${segment}/:name`,
      input: lookup,
      options: confirmation,
      output: ok('How many went.', object({ deleted: count })),
      isRepeatable: true,
    }),
  };
}

export const map = keyed('map', 'maps', {
  page: 'listMap',
  get: 'getValue',
  set: 'setValue',
  delete: 'deleteValue',
  keysBy: 'findKeys',
  deleteBy: 'deleteValues',
});

export const sessionMap = {
  ...keyed('session map', 'session-maps', {
    page: 'listSessionMap',
    get: 'getSession',
    set: 'setSession',
    delete: 'deleteSession',
    keysBy: 'findSessions',
    deleteBy: 'deleteSessions',
  }),
  touch: operation({
    id: 'touchSession',
    summary: "Lengthen a session's life",
    route: 'POST /v1/session-maps/:name/:key/touch',
    options: { ...expiry, ...confirmation },
    output: { ...done('It is there.'), headers: expiryHeader },
    isRepeatable: true,
  }),
};
