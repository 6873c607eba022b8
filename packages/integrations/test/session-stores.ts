import { sessionStore } from '@uncorded/integrations/express-session';
import { createServer } from '@uncorded/node';
import { createCluster } from '@uncorded/node/testing';
import { onTestFinished, vi } from 'vitest';

export const cookie = { path: '/', expires: null, originalMaxAge: null };
export const generation = (name, data) => ({
  cookie,
  __fastifySessionMetadata: { generation: name },
  ...data,
});

export function startAlone(options) {
  const db = createServer({ listen: false, log: false });
  onTestFinished(() => db.close());
  return { db, store: sessionStore(db, options) };
}

/** Two members that hold one session of ann's, and cannot reach each other until `heal`. */
export async function startApart(options?) {
  const cluster = await createCluster({ size: 2 });
  const [a, b] = cluster.members.map((db) => sessionStore(db, options));
  // The store's own timers are real, so simulated time passes in steps between them.
  const run = async (call) => {
    const settled = vi.fn();
    call.then(settled, settled);
    await vi.waitUntil(() => cluster.advance(100).then(() => settled.mock.calls.length), {
      interval: 1,
      timeout: 30_000,
    });
    return call;
  };
  await run(a.set('id', generation('id', { userId: 'ann' })));
  cluster.partition(cluster.members[0]);
  const heal = () => {
    cluster.heal();
    return cluster.converge();
  };
  return { cluster, a, b, run, heal };
}
