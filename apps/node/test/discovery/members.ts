import { createServer } from '@uncorded/node';
import { expect, onTestFinished } from 'vitest';
import { freePorts } from '../../../../test/support/processes.js';

/** A load balancer or an A record names hosts, so members share a port and differ by address. */
export const hosts = ['127.0.0.2', '127.0.0.3', '127.0.0.4'];

/** Gives a function that starts a member on a host, with no seed. */
export async function membersFoundBy(discoveryOn) {
  const port = await freePorts();
  return (host) => {
    const errors = [];
    const error = (logged, message) => message === 'cluster discovery error' && errors.push(logged);
    const log = { info() {}, warn() {}, error };
    const db = createServer({ host, port, log, discovery: discoveryOn(port) });
    onTestFinished(() => db.close());
    return {
      db,
      errors,
      readyz: async () => (await fetch(`http://${host}:${port}/readyz`)).status,
    };
  };
}

export const aliveAt = ({ db }) => db.members().filter(({ status }) => status === 'alive').length;

export async function expectOneCluster(members) {
  await Promise.all(members.map(({ db }) => db.ready));
  await expect.poll(() => members.map(aliveAt)).toEqual(members.map(() => members.length));
  const sets = members.map(({ db }) => db.createSet(`shared-by-${members.length}`));
  const { id } = sets[0].add({ user: 'bob' });
  for (const set of sets) {
    expect(await set.waitFor(id, { timeout: 30_000 })).toMatchObject({ doc: { user: 'bob' } });
  }
}
