import { required } from '../table/field.js';
import { by, expiry, issued, majority, paging, values, wait } from '../table/fields.js';
import { anyValue, json, ok, operation } from '../table/operation.js';
import * as shape from '../table/shape.js';
import {
  arrayOf,
  boolean,
  described,
  integer,
  object,
  optional,
  text,
  value,
} from '../table/shape.js';

const version = described('It grows with each write, and is never used again.', integer);
const expiresAt = optional(shape.wallTime, 'When it expires, if it does.');
const perhaps = { value: optional(value), version: optional(version) };
const slot = object({ key: text, ...perhaps, expiresAt });
const contest = ok(
  'Whether it wrote, and what is there afterwards.',
  object({ won: boolean, ...perhaps }, 'Contest'),
);

const write = { ...expiry, ...majority };
const absent = { code: 'NOT_FOUND', detail: 'The map has no value under this key.' } as const;

// No write is repeatable. Even a second `set` could undo a write that came between.
export const atomicMap = {
  list: operation({
    id: 'listAtomicMaps',
    summary: 'List the atomic maps',
    route: 'GET /v1/atomic-maps',
    options: majority,
    output: ok(
      'Those that hold keys, by name.',
      arrayOf(object({ name: text, size: shape.count })),
    ),
  }),
  page: operation({
    id: 'listAtomicMap',
    summary: 'List an atomic map',
    route: 'GET /v1/atomic-maps/:name',
    input: { values },
    options: { ...paging, ...majority },
    output: ok('A page, in order of key.', shape.pageOf(slot, 'AtomicPage')),
  }),
  get: operation({
    id: 'getAtomic',
    summary: "Read an atomic map's value",
    route: 'GET /v1/atomic-maps/:name/:key',
    input: { wait },
    options: majority,
    output: ok('The value and its version.', object({ value, version, expiresAt }, 'AtomicEntry')),
    absent,
  }),
  set: operation({
    id: 'setAtomic',
    summary: "Write an atomic map's value",
    route: 'PUT /v1/atomic-maps/:name/:key',
    options: write,
    body: anyValue,
    output: ok('A majority holds it.', object({ version })),
  }),
  setIfAbsent: operation({
    id: 'setIfAbsent',
    summary: 'Write a value unless the key has one',
    route: 'POST /v1/atomic-maps/:name/:key/set-if-absent',
    options: write,
    body: anyValue,
    output: contest,
  }),
  compareAndSet: operation({
    id: 'compareAndSet',
    summary: 'Write a value if the key still has a version',
    route: 'POST /v1/atomic-maps/:name/:key/compare-and-set',
    input: { version: required(issued('The version that the key must have.')) },
    options: write,
    body: anyValue,
    output: contest,
  }),
  getMany: operation({
    id: 'getManyAtomic',
    summary: 'Read several keys at one instant',
    route: 'POST /v1/atomic-maps/:name/get-many',
    options: majority,
    body: json(described('The keys.', arrayOf(text))),
    output: ok('One for each key. A missing key has no `version`.', arrayOf(slot)),
    isRead: true,
  }),
  compareAndSetMany: operation({
    id: 'compareAndSetMany',
    summary: 'Write several keys at one instant, if each still has its version',
    route: 'POST /v1/atomic-maps/:name/compare-and-set-many',
    options: write,
    body: json(
      described(
        'With no `version` the key must be missing. With no `value` it is deleted.',
        arrayOf(object({ key: text, ...perhaps })),
      ),
    ),
    output: ok(
      'Whether it wrote, and then what is there.',
      object({ won: boolean, items: optional(arrayOf(slot)) }),
    ),
  }),
  increment: operation({
    id: 'incrementAtomic',
    summary: 'Add to an exact count',
    route: 'POST /v1/atomic-maps/:name/:key/increment',
    input: { by },
    options: write,
    output: ok('The count afterwards.', object({ count: integer, expiresAt })),
  }),
  take: operation({
    id: 'takeAtomic',
    summary: 'Delete a key, and give its value to exactly one caller',
    route: 'POST /v1/atomic-maps/:name/:key/take',
    options: majority,
    output: ok('The value.', object({ value })),
    absent,
  }),
  delete: operation({
    id: 'deleteAtomic',
    summary: "Delete an atomic map's key",
    route: 'DELETE /v1/atomic-maps/:name/:key',
    options: { version: issued('Only if the key has this version.'), ...majority },
    output: ok('Whether it deleted.', object({ deleted: boolean })),
  }),
};
