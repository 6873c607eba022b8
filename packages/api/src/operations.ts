import { atomicMap } from './atomic-maps/operations.js';
import { cache } from './collections/caches.js';
import { counters } from './collections/counters.js';
import { map, sessionMap } from './collections/maps.js';
import { set } from './collections/sets.js';
import { store } from './collections/store.js';
import { topic } from './collections/topics.js';
import { lease } from './leases/operations.js';
import { limiter } from './limiters/operations.js';
import { member } from './member/operations.js';
import { presence } from './presence/operations.js';
import { JSON_TYPE, type Operation } from './table/operation.js';

/** The table. Routes, OpenAPI, the client's requests and the commands follow from it. */
export const operations = {
  set,
  map,
  sessionMap,
  counters,
  cache,
  topic,
  presence,
  atomicMap,
  lease,
  limiter,
  member,
  store,
};

export const allOperations: Operation[] = Object.values(operations).flatMap(Object.values);

/** Those that take and give at most one value, where the others stream. */
export const callableOperations = allOperations.filter(({ body, output }) =>
  [body, output.content].every((content) => !content || JSON_TYPE in content),
);
