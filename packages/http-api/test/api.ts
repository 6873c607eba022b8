import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { createStore } from '@uncorded/store';
import { expect, onTestFinished } from 'vitest';
import { BufferBudget } from '../src/buffers/budget.js';
import { createHandler } from '../src/handler.js';

/** The routes over a real store and a real socket, with no cluster behind them. */
export async function startApi({
  limits = {},
  buffers = new BufferBudget(64 * 2 ** 20),
  ...overrides
} = {}) {
  const store = createStore({ limits });
  const closing = new AbortController();
  const errors = [];
  const server = createServer(
    createHandler({
      store,
      api: true,
      allow: [],
      allowedHosts: [],
      advertisedHost: () => undefined,
      admits: () => true,
      isReady: () => true,
      hasCaughtUp: () => true,
      isAmongVoters: () => false,
      members: () => [{ id: 'a', status: 'alive' }],
      stats: () => ({ links: 0 }),
      health: () => ({ status: 'ok', findings: [] }),
      log: { info() {}, warn() {}, error: (fields) => errors.push(fields.err) },
      closing: closing.signal,
      ...overrides,
    }),
  ).listen(0, '127.0.0.1');
  server.on('connection', (socket) => buffers.cover(socket));
  await once(server, 'listening');
  onTestFinished(() => {
    closing.abort();
    server.close();
    server.closeAllConnections();
    store.close();
  });

  /** Sends the path exactly as given, which `fetch` would not. */
  const open = (method, path, headers = {}) =>
    request({
      host: '127.0.0.1',
      port: server.address().port,
      method,
      path,
      headers,
      agent: false,
    });

  const call = (method, path, body = undefined, headers = {}) =>
    replyTo(open(method, path, headers).end(body));

  return {
    store,
    server,
    buffers,
    closing,
    errors,
    open,
    call,
    get: (path) => call('GET', path),
    putJson: (path, text) => call('PUT', path, text, { 'content-type': 'application/json' }),
  };
}

/** Its callers come over loopback, and seem to come from `remoteAddress`. */
export async function startCalledFrom(remoteAddress, options = {}) {
  const api = await startApi(options);
  api.server.on('connection', (socket) =>
    Object.defineProperties(socket, {
      remoteAddress: { value: remoteAddress },
      localAddress: { value: '192.0.2.1' },
    }),
  );
  return api;
}

export async function replyTo(sent) {
  // A member that refuses a body may close before all of it is written.
  sent.on('error', () => {});
  const [response] = await once(sent, 'response');
  const bytes = Buffer.concat(await response.toArray());
  const { statusCode: status, headers } = response;
  const text = bytes.toString();
  const json = text && /json/.test(headers['content-type']) ? JSON.parse(text) : undefined;
  return { status, headers, bytes, text, json };
}

export const problem = (status, code, detail = '') => ({
  status,
  headers: { 'content-type': 'application/problem+json' },
  json: { status, code, title: expect.any(String), detail: expect.stringContaining(detail) },
});
