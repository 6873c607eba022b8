import { httpLimits } from '../limits.js';
import * as shapes from '../openapi/atomic-shapes.js';
import { valueContent } from '../openapi/shapes.js';
import {
  atomicDeleteQuery,
  atomicIncrementQuery,
  atomicPageQuery,
  atomicWriteQuery,
  callQuery,
  compareQuery,
  required,
} from '../request/atomic-queries.js';
import { callOptions, tierOf } from '../request/atomic-tier.js';
import { readValue } from '../request/body.js';
import { sendPage } from '../response/page.js';
import { replyJson } from '../response/reply.js';
import { type Call, ok, route } from '../routing/route.js';
import { notFound } from './keyed.js';

const mapPath = '/v1/atomic-maps/:name';
const keyPath = `${mapPath}/:key{.*}`;

const contestReply = ok('Whether it wrote, and what is there afterwards.', shapes.contest);

export const atomicMapRoutes = [
  route({
    method: 'GET',
    path: '/v1/atomic-maps',
    query: callQuery,
    about: {
      id: 'listAtomicMaps',
      summary: 'List the atomic maps',
      reply: ok('Those that hold keys, by name.', shapes.atomicMaps),
    },
    async handle(call) {
      const { maps } = await tierOf(call.member).inventory(callOptions(call));
      replyJson(
        call.response,
        200,
        maps.sort((a, b) => (a.name < b.name ? -1 : 1)),
      );
    },
  }),
  route({
    method: 'GET',
    path: mapPath,
    query: atomicPageQuery,
    about: {
      id: 'listAtomicMap',
      summary: 'List an atomic map',
      reply: ok('A page, in order of key.', shapes.atomicPage),
    },
    async handle(call) {
      const { prefix, after, limit = httpLimits.defaultPageItems, values = true } = call.query;
      const page = await mapOf(call).pageOfEntries({ prefix, after, limit, ...callOptions(call) });
      sendPage(call.response, page, ([key, entry]) => [key, { key, ...(values && shown(entry)) }]);
    },
  }),
  route({
    method: 'GET',
    path: keyPath,
    query: callQuery,
    about: {
      id: 'getAtomic',
      summary: "Read an atomic map's value",
      reply: ok('The value and its version.', shapes.atomicEntry),
    },
    async handle(call) {
      const entry = await mapOf(call).get(call.key, callOptions(call));
      if (!entry) throw notFound();
      replyJson(call.response, 200, shown(entry));
    },
  }),
  route({
    method: 'PUT',
    path: keyPath,
    query: atomicWriteQuery,
    about: {
      id: 'setAtomic',
      summary: "Write an atomic map's value",
      body: valueContent,
      reply: ok('A majority holds it.', shapes.written),
    },
    async handle(call) {
      const result = await mapOf(call).set(call.key, await valueIn(call), writeOptions(call));
      replyJson(call.response, 200, result);
    },
  }),
  route({
    method: 'POST',
    path: `${keyPath}/set-if-absent`,
    query: atomicWriteQuery,
    about: {
      id: 'setIfAbsent',
      summary: 'Write a value unless the key has one',
      body: valueContent,
      reply: contestReply,
    },
    async handle(call) {
      const map = mapOf(call);
      const contest = await map.setIfAbsent(call.key, await valueIn(call), writeOptions(call));
      replyJson(call.response, 200, contest);
    },
  }),
  route({
    method: 'POST',
    path: `${keyPath}/compare-and-set`,
    query: compareQuery,
    about: {
      id: 'compareAndSet',
      summary: 'Write a value if the key still has a version',
      body: valueContent,
      reply: contestReply,
    },
    async handle(call) {
      const { key, query, response } = call;
      const map = mapOf(call);
      const version = required('version', query.version);
      const value = await valueIn(call);
      replyJson(response, 200, await map.compareAndSet(key, version, value, writeOptions(call)));
    },
  }),
  route({
    method: 'POST',
    path: `${keyPath}/increment`,
    query: atomicIncrementQuery,
    about: {
      id: 'incrementAtomic',
      summary: 'Add to an exact count',
      reply: ok('The count afterwards.', shapes.atomicCount),
    },
    async handle(call) {
      const count = await mapOf(call).increment(call.key, call.query.by, writeOptions(call));
      replyJson(call.response, 200, shown(count));
    },
  }),
  route({
    method: 'POST',
    path: `${keyPath}/take`,
    query: callQuery,
    about: {
      id: 'takeAtomic',
      summary: 'Delete a key, and give its value to exactly one caller',
      reply: ok('The value.', shapes.taken),
    },
    async handle(call) {
      const value = await mapOf(call).take(call.key, callOptions(call));
      if (value === undefined) throw notFound();
      replyJson(call.response, 200, { value });
    },
  }),
  route({
    method: 'DELETE',
    path: keyPath,
    query: atomicDeleteQuery,
    about: {
      id: 'deleteAtomic',
      summary: "Delete an atomic map's key",
      reply: ok('Whether it deleted.', shapes.deleted),
    },
    async handle(call) {
      const { version } = call.query;
      const deleted = await mapOf(call).delete(call.key, { version, ...callOptions(call) });
      replyJson(call.response, 200, { deleted });
    },
  }),
];

const mapOf = ({ member, name }: Call<unknown>) => tierOf(member).map(name);

const valueIn = (call: Call<unknown>) => readValue(call, call.member.store.limits);

function writeOptions(call: Call<{ ttl?: number; expiresAt?: number; timeout?: number }>) {
  const { ttl, expiresAt } = call.query;
  return { ttl, expiresAt, ...callOptions(call) };
}

/** JSON has no `Infinity`. */
function shown<T extends { expiresAt: number }>({ expiresAt, ...rest }: T) {
  return expiresAt === Infinity ? rest : { ...rest, expiresAt };
}
