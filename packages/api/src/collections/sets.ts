import { choice, duration, type Field, words } from '../table/field.js';
import {
  confirmation,
  confirmMs,
  DEFAULT_WAIT_MS,
  expiry,
  paging,
  values,
  wait,
} from '../table/fields.js';
import { json, ok, operation } from '../table/operation.js';
import { object, optional, pageOf, text, value, wallTime } from '../table/shape.js';
import { expiryHeader } from './maps.js';

const fields = {
  id: text,
  doc: value,
  ts: optional(wallTime, 'When it was added, if it expires.'),
};
const entry = object(fields, 'Entry');

const takeTimeout: Field<number> = {
  ...duration('How long to wait for each of: the entry, its issuer, the peers.'),
  holdsMs: (ms, input) => 2 * (ms ?? DEFAULT_WAIT_MS) + confirmMs(ms, input),
};

export const set = {
  add: operation({
    id: 'addEntry',
    summary: 'Add a document to a set',
    route: 'POST /v1/sets/:name',
    options: { id: words('The id, in place of a random one.'), ...expiry, ...confirmation },
    body: json(value),
    output: {
      ...ok('The new entry.', entry),
      status: 201,
      headers: { location: 'The path of the entry.' },
    },
  }),
  page: operation({
    id: 'listSet',
    summary: 'List a set',
    route: 'GET /v1/sets/:name',
    input: { values },
    options: paging,
    output: ok(
      'A page, in order of id.',
      pageOf(object({ ...fields, doc: optional(value) }), 'SetPage'),
    ),
  }),
  get: operation({
    id: 'getEntry',
    summary: 'Read an entry',
    route: 'GET /v1/sets/:name/:key',
    input: { wait },
    output: { ...ok('The entry.', entry), headers: expiryHeader },
  }),
  delete: operation({
    id: 'removeEntry',
    summary: 'Remove an entry',
    route: 'DELETE /v1/sets/:name/:key',
    options: confirmation,
    output: ok('The entry that was removed.', entry),
    isRepeatable: true,
  }),
  take: operation({
    id: 'takeEntry',
    summary: 'Take an entry, at most once in the cluster',
    route: 'POST /v1/sets/:name/:key/take',
    options: {
      peers: confirmation.peers,
      timeout: takeTimeout,
      onUnreachable: choice(
        'What to do if the member that issued the entry does not answer.',
        'reject',
        'allow-duplicates',
      ),
    },
    output: ok('The entry, which no other caller gets.', entry),
  }),
};
