import { expect, test } from 'vitest';
import { simulate } from '../src/scale/simulated-cluster.js';
import { deathsUnderLoss, deathsUnderStalls, timeNews } from '../src/scale/trials.js';

test('a death counts once, however many hear of it', async () => {
  const cluster = await simulate(10);
  cluster.network.crash(cluster.members[0].host);
  expect(await deathsUnderLoss(cluster, 0, 60_000)).toBe(1);
});

test('the death of a member that stalls does not count', async () => {
  const cluster = await simulate(10);
  const [stalling, observer] = cluster.members;
  const statuses = [];
  observer.swim.on('member', ({ id, status }) => id === stalling.id && statuses.push(status));
  const pattern = { share: 0.1, stallMs: 50_000, awakeMs: 1, durationMs: 60_000 };
  expect(await deathsUnderStalls(cluster, pattern)).toBe(0);
  expect(statuses).toContain('dead');
});

test('news is timed until the last member has it', async () => {
  const cluster = await simulate(10);
  cluster.network.pause(cluster.members[9].host, 1500);
  expect(await timeNews(cluster, cluster.members[0])).toBeGreaterThanOrEqual(1500);
});
