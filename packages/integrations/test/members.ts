import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished } from 'vitest';

/** Linked members on loopback, in this process. With `voters`, their group is available. */
export async function startMembers(options = {}, size = 3) {
  const members = [];
  while (members.length < size) {
    // One seed, or a member is dialled twice, and the link that gives way may lose a message.
    const join = members.slice(0, 1).map(({ address }) => address);
    const db = createServer({ host: '127.0.0.1', port: 0, log: false, join, ...options });
    onTestFinished(() => db.close());
    await db.ready;
    members.push(db);
  }
  const isSettled = (db) => db.stats().links.open === size - 1 && db.quorum().state !== 'waiting';
  await expect.poll(() => members.every(isSettled)).toBe(true);
  return members;
}

/** Serves until the test ends, and gives the URL. */
export async function serve(listener) {
  const server = createHttpServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** All that a member holds in its local tier: values, expired ones and markers. */
export const recordsOn = (db) => db.stats().store.records;
