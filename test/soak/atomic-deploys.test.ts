import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ask } from './clerks.js';
import { isFull, timeoutMs } from './cluster.js';
import { OWN_LISTENER } from './deployment.js';
import { roll, startWithVoters, Traffic, untilSeated } from './traffic.js';
import { pick } from './visitors.js';

const RUNS = Number(process.env.RUNS ?? (isFull ? 20 : 1));
const MEGABYTES = isFull ? 200 : 20;

/** When most voters stop together, an exit without `close` is a race with the change of seats. */
const CLOSING_LISTENER =
  "process.on('SIGTERM', () => setTimeout(() => db.close().then(() => process.exit()), 500));";

/** What follows a start or a stop, before the next. */
const paces = [
  () => sleep(Math.random() * 100),
  () => undefined,
  (step: Promise<unknown>) => step,
  () => sleep(Math.random() * 10),
  () => sleep(Math.random() * 500),
];

const runs = Array.from({ length: RUNS }, (_, index) => index);

describe.each(runs)('with three voters and no disks, run %i', { timeout: timeoutMs }, (run) => {
  const lastLines = run % 2 ? CLOSING_LISTENER : '';

  test.each([
    ['SIGTERM', 'no listener', ''],
    ['SIGTERM', 'a listener', OWN_LISTENER],
    ['SIGKILL', 'no listener', ''],
  ])('a rolling deploy by %s, with %s, loses nothing', async (signal, _, lastLines) => {
    await roll(await startWithVoters(3, { lastLines }), signal);
  });

  test(`SIGTERM to all old members together loses nothing of ${MEGABYTES} MB`, async () => {
    const deployment = await startWithVoters(3, { lastLines });
    const old = deployment.staying;
    await ask(old[0], `/bulk/fill/${MEGABYTES}`);
    const traffic = new Traffic(deployment);
    await traffic.during(async () => {
      await deployment.startMany(3);
      await Promise.all(old.map((site) => deployment.stop(site, 'SIGTERM')));
      await traffic.served();
    });
    await untilSeated(deployment);
    await traffic.expectNoFaults();
    expect(await ask(pick(deployment.staying), '/bulk/intact-megabytes')).toBe(MEGABYTES);
  });

  test('ten members to one and back lose nothing', async () => {
    const deployment = await startWithVoters(10, { lastLines });
    const pace = paces[run % paces.length];
    const nineTimes = async (step: () => Promise<unknown>) => {
      const steps = [];
      while (steps.push(step()) < 9) await pace(steps.at(-1));
      await Promise.all(steps);
    };
    const traffic = new Traffic(deployment);
    await traffic.during(async () => {
      await nineTimes(() => deployment.stop(pick(deployment.staying), 'SIGTERM'));
      await traffic.served();
      await nineTimes(() => deployment.start());
      await untilSeated(deployment);
    });
    await traffic.expectNoFaults();
  });

  test('a voter killed every second, until one member is left, loses nothing', async () => {
    const deployment = await startWithVoters(5);
    const findVoter = async (isLeader: boolean) => {
      const { staying } = deployment;
      const views = await Promise.all(staying.map((site) => ask(site, '/quorum')));
      const voters = views.filter(({ id, voters }) => voters.includes(id));
      expect(voters, 'the voters that are left').not.toEqual([]);
      const view = voters.find(({ id, leader }) => (id === leader) === isLeader) ?? voters[0];
      return staying[views.indexOf(view)];
    };
    const traffic = new Traffic(deployment);
    await traffic.during(async () => {
      const returns = [];
      while (returns.length < 4) {
        // Beside other tests, a change of seats may take longer than the second.
        if (returns.length > 0) await Promise.all([sleep(1000), isFull || untilSeated(deployment)]);
        // Sixteen runs try every order of leaders and followers.
        const isLeader = ((run >> returns.length) & 1) === 0;
        deployment.stop(await findVoter(isLeader), 'SIGKILL');
        returns.push(sleep(5000).then(() => deployment.start()));
      }
      await Promise.all([traffic.served(), ...returns]);
      await untilSeated(deployment);
    });
    await traffic.expectNoFaults();
  });

  test('after a kill of all old members, recover keeps what is older than a second', async () => {
    const deployment = await startWithVoters(3);
    const old = deployment.staying;
    const [older, latest] = [new Traffic(deployment), new Traffic(deployment)];
    let refusals: string[] = [];
    await latest.during(async () => {
      await older.during(() => deployment.startMany(3));
      await sleep(1000);
      await Promise.all(old.map((site) => deployment.stop(site, 'SIGKILL')));
      const { staying } = deployment;
      const states = () => Promise.all(staying.map(async (it) => (await ask(it, '/quorum')).state));
      await expect.poll(states).toEqual(['lost', 'lost', 'lost']);
      const refusalOf = (site) => ask(site, '/keys/a/set/1').catch(({ message }) => message);
      refusals = await Promise.all(staying.map(refusalOf));
      await ask(pick(staying), '/recover');
      await latest.served();
    });
    expect(refusals).toEqual(['NO_QUORUM', 'NO_QUORUM', 'NO_QUORUM']);
    await untilSeated(deployment);
    await older.expectNoFaults();
  });
});
