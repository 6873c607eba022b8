import { once } from 'node:events';
import { createServer } from 'node:http';
import { rateLimitStore } from '@uncorded/integrations/express-rate-limit';
import express from 'express';
import { MemoryStore, rateLimit } from 'express-rate-limit';
import fc from 'fast-check';
import { vi } from 'vitest';
import { compareWithReference, place, waits } from './compare.js';

const windowMs = 3_600_000;

const client = fc.constantFrom('ann', 'bob', '__proto__', 'k'.repeat(9000));
const route = fc.constantFrom('api', 'login');
const call = (name, fields = {}) =>
  fc.record({ name: fc.constant(name), place, route, client, ...fields });

const calls = [
  { weight: 10, arbitrary: call('request', { status: fc.constantFrom(200, 401, 401) }) },
  call('getKey'),
  call('resetKey'),
  call('decrement'),
];

/** Two limiters with one window. `login` counts only failures. */
async function application({ storeOf, settle, onEnd }) {
  const errors = [];
  const logger = { error: (error) => errors.push(error), warn: (error) => errors.push(error) };
  const decrements = [];
  const app = express();
  const limiterOf = (at, route) => {
    const store = storeOf(at, route);
    const decrement = store.decrement.bind(store);
    store.decrement = (key) => decrements[decrements.push(decrement(key)) - 1];
    const limiter = rateLimit({
      store,
      windowMs,
      limit: 2,
      logger,
      standardHeaders: true,
      skipSuccessfulRequests: route === 'login',
      keyGenerator: (request) => request.query.client,
      validate: { unsharedStore: false },
    });
    app.get(`/${at}/${route}`, limiter, (request, response) => {
      response.status(Number(request.query.status)).json(request.rateLimit.used);
    });
    return Object.assign(limiter, { decrement: store.decrement });
  };
  const limiters = [0, 1, 2].map((at) => ({
    api: limiterOf(at, 'api'),
    login: limiterOf(at, 'login'),
  }));
  const server = createServer(app).listen(0, '127.0.0.1');
  onEnd(() => void server.close().closeAllConnections());
  await once(server, 'listening');

  async function request({ place, route, client, status }) {
    const path = `/${place}/${route}?client=${client}&status=${status}`;
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`);
    const headers = [...response.headers].filter(([name]) => name !== 'date');
    return { status: response.status, headers, body: await response.text() };
  }

  return async (step) => {
    const { name, place, route, client } = step;
    const result = await (name === 'request'
      ? request(step)
      : limiters[place][route][name](client));
    await Promise.all(decrements.splice(0));
    await settle();
    // For a client whose hits were all taken back, ours gives nothing and not a count of 0.
    return { result: result?.totalHits === 0 ? undefined : result, errors };
  };
}

function reference({ onEnd }) {
  const stores = { api: new MemoryStore(), login: new MemoryStore() };
  for (const store of Object.values(stores)) onEnd(() => store.shutdown());
  return application({ storeOf: (_, route) => stores[route], settle: () => {}, onEnd });
}

function ours({ dbs, name, onEnd }, exact) {
  return application({
    storeOf: (at, route) => rateLimitStore(dbs[at], { name: `${name}-${route}`, exact }),
    // Counters lack the hits that are on their way.
    settle: () => Promise.all(dbs.map((db) => db.flush({ peers: 'all' }))),
    onEnd,
  });
}

compareWithReference('express-rate-limit on counters', {
  step: fc.oneof(...calls, waits(windowMs)),
  stopsDate: true,
  sequences: 3,
  length: 50,
  reference(run) {
    // Our windows follow the clock, and the reference's start with a request. Here the two agree.
    vi.setSystemTime(Math.ceil(Date.now() / windowMs) * windowMs);
    return reference(run);
  },
  ours: (run) => ours(run, false),
});

/** A limiter's time does not stop with `Date`, so a window's end is compared to ten minutes. */
function roughly(play) {
  const startMs = Date.now();
  const rounded = (ms) => Math.round(ms / 600_000);
  const coarse = ([name, value]) => {
    if (name === 'x-ratelimit-reset') return [name, rounded(value * 1000 - startMs)];
    return [name, /reset|retry/.test(name) ? rounded(value * 1000) : value];
  };
  return async (step) => {
    const { result, errors } = await play(step);
    const resetTime = result?.resetTime && rounded(result.resetTime - startMs);
    return { ...result, resetTime, headers: result?.headers?.map(coarse), errors };
  };
}

for (const needsVoters of [true, false]) {
  compareWithReference(`express-rate-limit ${needsVoters ? 'with' : 'without'} voters`, {
    step: fc.oneof(...calls),
    needsVoters,
    sequences: 3,
    length: 50,
    reference: async (run) => roughly(await reference(run)),
    ours: async (run) => roughly(await ours(run, true)),
  });
}
