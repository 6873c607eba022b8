import { Validator } from '@seriousme/openapi-schema-validator';
import { createServer } from '@uncorded/node';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, onTestFinished, test } from 'vitest';
import { apiRoutes } from '../src/handler.js';
import { openApiDocument } from '../src/openapi/document.js';
import { startApi } from './api.js';

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );

async function start(options) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return db;
}

test('the document is valid OpenAPI 3.1, with each route and each of its parameters', async () => {
  const { json: document } = await (await startApi()).get('/v1/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(document)).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');

  const operations = operationsOf(document);
  const routes = apiRoutes.filter(({ path }) => path.startsWith('/v1/'));
  expect(new Set(operations.map((it) => it.operationId)).size).toBe(routes.length);
  for (const route of routes) {
    const path = route.path.replace(/:name(\{.*?\})?/, '{name}').replace(':key{.*}', '{key}');
    const { parameters } = document.paths[path][route.method.toLowerCase()];
    const inQuery = parameters.filter((it) => it.in === 'query').map((it) => it.name);
    expect(inQuery).toEqual(Object.keys(route.fields));
  }
  expect(document.paths['/v1/maps/{name}/{key}'].put.parameters).toContainEqual({
    name: 'ttl',
    in: 'query',
    description: 'How long the entry lives.',
    schema: { type: 'string' },
  });
});

test('the document demands a token only where the member does', () => {
  const securityOf = (hasToken) => openApiDocument({ hasToken }).security;
  expect(securityOf(true)).toEqual([{ token: [] }]);
  expect(securityOf(false)).toContainEqual({});
});

test('real replies match the document', async () => {
  const db = await start({ voters: 1 });
  await start({ join: db.address, tags: { role: 'worker' } });
  const { fence } = await db.acquireLease('map', { ttl: 600_000, timeout: 30_000 });
  const document = await (await fetch(`http://${db.address}/v1/openapi.json`)).json();
  const { components } = document;
  const operations = operationsOf(document);
  const indexes = { n: (value) => value.n };
  db.createSessionMap('map', { ttl: 60_000, indexes });
  db.createMap('map').set('bytes', new Uint8Array(2), { ttl: 60_000 });
  db.createPresence('map').track('a', 1);
  db.createSet('set').add({ at: new Date(0) }, { id: 'other' });

  const [key, id] = [
    { name: 'map', key: 'a' },
    { name: 'set', key: 'a' },
  ];
  const calls = [
    ['setValue', 204, key, '', '{"n":1}'],
    ['getValue', 200, key],
    ['getValue', 200, key, 'siblings'],
    ['getValue', 200, { ...key, key: 'bytes' }],
    ['listMap', 200, key, 'limit=1'],
    ['listMap', 200, key, 'values=false'],
    ['deleteValue', 204, key],
    ['getValue', 404, key],
    ['addEntry', 201, id, 'id=a&ttl=5m', '{}'],
    ['addEntry', 409, id, 'id=a', '{}'],
    ['getEntry', 200, id],
    ['listSet', 200, id],
    ['listSet', 200, id, 'values=false'],
    ['listSet', 400, id, 'limit=0'],
    ['takeEntry', 200, id],
    ['removeEntry', 200, { ...id, key: 'other' }],
    ['setSession', 204, key, '', '{"n":1}'],
    ['getSession', 200, key],
    ['touchSession', 204, key],
    ['listSessionMap', 200, key],
    ['findSessions', 200, key, 'index=n&term=1'],
    ['findSessions', 400, key, 'index=n'],
    ['deleteSessions', 200, key, 'index=n&term=1'],
    ['deleteSession', 204, key],
    ['getSession', 410, key],
    ['setSession', 410, key, '', '1'],
    ['increment', 200, key, 'window=1d'],
    ['getCount', 200, key, 'window=never'],
    ['listCounters', 200, key, 'window=1d'],
    ['listBusiest', 200, key, 'window=1d&limit=1'],
    ['listBusiest', 400, key, 'after=a'],
    ['resetCount', 204, key, 'window=1d'],
    ['setAtomic', 200, key, 'ttl=5m', '1'],
    ['getAtomic', 200, key],
    ['setIfAbsent', 200, key, '', '2'],
    ['compareAndSet', 200, key, 'version=1', '2'],
    ['compareAndSet', 400, key, '', '2'],
    ['incrementAtomic', 200, key, 'by=2'],
    ['getManyAtomic', 200, key, '', '["a","b"]'],
    ['getManyAtomic', 400, key, '', '{}'],
    ['compareAndSetMany', 200, key, '', '[{"key":"b","value":1},{"key":"c"}]'],
    ['compareAndSetMany', 200, key, '', '[{"key":"b","value":1}]'],
    ['compareAndSetMany', 400, key, '', '[null]'],
    ['compareAndSetMany', 400, key, '', '[{"key":"b","valeu":1}]'],
    ['listAtomicMap', 200, key],
    ['listAtomicMap', 200, key, 'values=false'],
    ['listAtomicMaps', 200],
    ['takeAtomic', 200, key],
    ['takeAtomic', 404, key],
    ['deleteAtomic', 200, key],
    ['acquireLease', 200, id],
    ['acquireLease', 409, id],
    ['acquireLease', 400, id, 'ttl=never'],
    ['listLeases', 200],
    ['renewLease', 204, key, `fence=${fence}`],
    ['renewLease', 409, key, 'fence=1'],
    ['renewLease', 400, key],
    ['renewLeases', 200, key, '', '[{"name":"a","fence":1,"ttl":1000}]'],
    ['renewLeases', 400, key, '', '[null]'],
    ['renewLeases', 400, key, '', '[]'],
    ['releaseLease', 200, key, `fence=${fence}`],
    ['consume', 200, key, 'limit=1&window=1d'],
    ['consume', 400, key, 'limit=1&window=1d&cost=2'],
    ['getLimit', 200, key, 'limit=1&window=1d'],
    ['refund', 204, key, 'limit=1&window=1d'],
    ['resetLimit', 204, key, 'limit=1&window=1d'],
    ['askConfirmations', 200],
    ['getQuorum', 200],
    ['planRecovery', 409],
    ['recoverQuorum', 409],
    ['exportSetAside', 404],
    ['discardSetAside', 404],
    ['sync', 204, key, 'maxAge=1s'],
    ['setValue', 204, key, 'peers=majority', '1'],
    ['publish', 204, key, '', '1'],
    ['subscribe', 200, key],
    ['subscribeByPrefix', 200, key, 'prefix='],
    ['subscribeByPrefix', 400, key],
    ['listPresences', 200],
    ['listPresence', 200, key],
    ['getPresence', 200, key],
    ['countPresence', 200, key],
    ['watchPresence', 200, key],
    ['listCollections', 200, key, 'kind=all'],
    ['listCollections', 200],
    ['listMembers', 200],
    ['getStats', 200],
    ['getHealth', 200],
    ['watch', 200],
    ['batch', 200, key, '', 'GET /v1/members'],
    ['getOpenApi', 200],
  ];
  const ajv = new Ajv2020({ strict: false });
  for (const [operationId, status, values, query = '', body] of calls) {
    const { path, method, responses } = operations.find((it) => it.operationId === operationId);
    const url = `http://${db.address}${path.replace(/\{(\w+)\}/g, (_, name) => values[name])}?${query}`;
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(url, { method: method.toUpperCase(), body, headers });
    expect(response.status, url).toBe(status);

    const promised = status < 300 ? responses[status] : components.responses.Problem;
    const own = [...response.headers.keys()].filter((it) => /^(uncorded-|location)/.test(it));
    expect(Object.keys(promised.headers ?? {}), url).toEqual(expect.arrayContaining(own));
    const type = response.headers.get('content-type');
    expect(promised.content ? Object.keys(promised.content) : [null], url).toContain(type);
    if (type?.endsWith('json')) {
      ajv.validate({ ...promised.content[type].schema, components }, await response.json());
      expect(ajv.errors, url).toBeNull();
    } else {
      await response.body?.cancel();
    }
  }
});
