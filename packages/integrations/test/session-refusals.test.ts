import { sessionStore } from '@uncorded/integrations/express-session';
import { createCluster } from '@uncorded/node/testing';
import { expect, test, vi } from 'vitest';
import { serve } from './members.js';
import { sites } from './session-sites.js';
import { cookie, generation, startAlone } from './session-stores.js';

const answerTo = (url) =>
  fetch(url)
    .then(async (response) => [response.status, await response.json()])
    .catch(() => 'broken off');

test.each([
  ['closed', (db) => db.close()],
  ['unable to confirm', (db) => vi.spyOn(db, 'flush').mockRejectedValue(new Error('Cut off.'))],
])('a member that is %s never answers a lost save as a success', async (_, disable) => {
  const { db, store } = startAlone();
  const express = await serve(await sites.express(store));
  const fastify = await serve(await sites.fastify(store));
  expect(await answerTo(`${express}/set?userId=ann`)).toEqual([200, { userId: 'ann' }]);
  await disable(db);
  expect(await answerTo(`${express}/set?userId=ann`)).toBe('broken off');
  for (const url of [
    `${express}/login?user=ann`,
    `${express}/logout`,
    `${fastify}/set?userId=ann`,
  ]) {
    expect(await answerTo(url)).toEqual([500, expect.anything()]);
  }
});

test('a write on a closed member fails only after the process has had time to end', async () => {
  const { db, store } = startAlone();
  const events = [];
  await db.close();
  // A signal ends the process a turn after the close, and so cuts the request.
  const closed = new Promise(setImmediate);
  const noted = (error) => events.push(error.code);
  await Promise.allSettled([
    closed.then(() => events.push('end of process')),
    store.set('id', { cookie }, noted),
    store.destroy('id', noted),
  ]);
  expect(events).toEqual(['end of process', 'CLOSED', 'CLOSED']);
});

test.each([{}, { voters: 3 }])(
  'with %j, each call on a cut-off member is refused',
  async (member) => {
    const cluster = await createCluster({ size: 3, member });
    const [a, , c] = cluster.members.map((db) => sessionStore(db));
    await cluster.waitFor(a.set('id', generation('id', { userId: 'ann' })));
    cluster.partition(cluster.members[2]);
    await cluster.advance(30_000);
    c.generate = () => {};
    const codes = [];
    const noted = (error) => codes.push(error?.code);
    const calls = [
      () => c.get('id', noted),
      () => c.set('new', { cookie }, noted),
      () => c.compareAndSet('id', 'id', generation('next'), noted),
      () => c.regenerate({ sessionID: 'unsaved', session: { id: 'unsaved' } }, noted),
      () => c.destroy('id', noted),
      () => c.destroy('unknown', noted),
      () => c.destroyByUser('ann').then(() => noted(null), noted),
      ...['all', 'ids', 'length', 'clear'].map((method) => () => c[method](noted)),
    ];
    // None is awaited, as the frameworks do not: an unhandled rejection would fail the run.
    for (const call of calls) call();
    await vi.waitUntil(() => cluster.advance(500).then(() => codes.length === calls.length), {
      interval: 1,
      timeout: 30_000,
    });
    expect(codes).toEqual(calls.map(() => expect.stringMatching(/^(CUT_OFF|TIMEOUT)$/)));
  },
);
