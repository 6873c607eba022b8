import { createClient } from '@uncorded/client';
import { expect, onTestFinished, test } from 'vitest';
import { cli, startDev, startNode } from './support/processes.js';

const patiently = { timeout: 30_000 };

test("a client's lease outlives its member, and recover goes on from the last voter", async () => {
  const { members } = await startDev();
  const urls = members.map(({ port }) => `127.0.0.1:${port}`);
  const client = createClient({ urls });
  onTestFinished(() => client.close());
  const uncorded = (...args) => startNode([cli, ...args, '--url', urls[2]]).ended;
  await expect.poll(async () => (await client.quorum()).voters, patiently).toHaveLength(3);
  await client.atomicMap('m').set('k', 'kept');
  const lease = await client.acquireLease('job', { ttl: 4000 });

  process.kill(members[0].pid, 'SIGKILL');
  const rival = createClient({ urls: urls[2] });
  onTestFinished(() => rival.close());
  expect(await rival.acquireLease('job', { wait: 4500, ...patiently })).toBeUndefined();
  expect(lease.held).toBe(true);

  // Frozen, since the last voter would go on by itself after a crash.
  process.kill(members[1].pid, 'SIGSTOP');
  onTestFinished(() => process.kill(members[1].pid, 'SIGKILL'));
  await expect.poll(() => lease.held, patiently).toBe(false);
  await expect.poll(() => client.recoveryPlan({ url: urls[2] }), patiently).toBeDefined();
  expect(await uncorded('recover')).toMatchObject({ code: 2, stdout: '' });
  expect(await uncorded('recover', '--yes')).toMatchObject({ code: 0 });
  expect(await uncorded('get', 'm', 'k')).toMatchObject({ code: 0, stdout: 'kept\n' });
});
