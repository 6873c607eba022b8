import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { freePorts, startNode } from '../../../test/support/processes.js';
import { logIn } from './session-sites.js';

const frameworks = ['express', 'fastify'];
const ann = { userId: 'ann', role: 'admin' };
/** The length of a fault, which is the one thing here that is timed. */
const OVER_A_SECOND_MS = 1100;

async function startProcess(options) {
  const file = 'packages/integrations/test/session-process.js';
  const { child, ended, kill } = startNode([file, JSON.stringify(options)], { ipc: true });
  const failed = ended.then(({ stderr }) => Promise.reject(new Error(`It ended: ${stderr}`)));
  const answer = async () => (await Promise.race([once(child, 'message'), failed]))[0];
  const { urls } = await answer();
  return {
    urls,
    freeze: () => child.kill('SIGSTOP'),
    stop: () => kill('SIGTERM'),
    wake: () => child.kill('SIGCONT'),
    state(change = {}) {
      child.send(change);
      return answer();
    },
  };
}

async function startProcesses(options = {}, size = 3) {
  const first = await freePorts(size);
  const ports = Array.from({ length: size }, (_, offset) => first + offset);
  const join = ports.map((port) => `127.0.0.1:${port}`);
  const members = await Promise.all(ports.map((port) => startProcess({ port, join, ...options })));
  const settled = { links: size - 1, alive: size, quorum: options.voters ? 'available' : 'off' };
  for (const member of members) await expect.poll(() => member.state()).toEqual(settled);
  return members;
}

/** A user in each framework, whose calls take a member. */
async function logInAt({ urls }) {
  const visits = await Promise.all(frameworks.map((name) => logIn(urls[name])));
  return (member, path) =>
    Promise.all(frameworks.map((name, at) => visits[at](member.urls[name], path)));
}

describe.each([{}, { voters: 3 }])('with %j', (options) => {
  test('a frozen member fails no request on its peers, and accepts no logged-out session when it wakes', async () => {
    const members = await startProcesses(options);
    // Each in turn, so that one of them is the leader.
    for (const [turn, frozen] of members.entries()) {
      const [a, b] = members.filter((member) => member !== frozen);
      const [leaver, stayer] = [await logInAt(a), await logInAt(a)];
      expect(await leaver(frozen)).toEqual([ann, ann]);
      frozen.freeze();

      const newcomer = await logInAt(a);
      expect(await newcomer(b)).toEqual([ann, ann]);
      await leaver(b, 'logout');
      expect(await leaver(a)).toEqual([{}, {}]);

      // The last pause is so long that the others give the member up, and close its links.
      if (turn < 2) await sleep(OVER_A_SECOND_MS);
      else await expect.poll(() => a.state()).toMatchObject({ alive: 2, links: 1 });
      const late = await logInAt(a);
      await stayer(a, 'set?role=guest');
      await late(b, 'logout');
      const waiting = Promise.all([leaver, late, newcomer, stayer].map((user) => user(frozen)));
      // Once this is answered, those requests lie in the frozen member's sockets.
      await stayer(a);
      frozen.wake();
      const guest = { ...ann, role: 'guest' };
      expect(await waiting).toEqual([
        [{}, {}],
        [{}, {}],
        [ann, ann],
        [guest, guest],
      ]);
    }
  }, 120_000);
});

test('without voters, a member that wakes waits for what it missed, however late that comes', async () => {
  const [a, b, c] = await startProcesses();
  const user = await logInAt(a);
  expect(await user(c)).toEqual([ann, ann]);
  await c.state({ isCut: true });
  c.freeze();
  await user(b, 'logout');
  await sleep(OVER_A_SECOND_MS);
  c.wake();
  const waiting = user(c);
  await sleep(OVER_A_SECOND_MS);
  await c.state({ isCut: false });
  expect(await waiting).toEqual([{}, {}]);
});

test('without voters, one of two members serves its sessions while the other is frozen', async () => {
  const [a, b, c] = await startProcesses();
  const user = await logInAt(a);
  await c.stop();
  b.freeze();
  await sleep(OVER_A_SECOND_MS);
  expect(await user(a)).toEqual([ann, ann]);
  expect(await (await logInAt(a))(a)).toEqual([ann, ann]);
});

test.each([{}, { voters: 3 }])(
  'with %j, a member that is cut off refuses sessions until it has caught up',
  async (options) => {
    const [a, b, c] = await startProcesses(options);
    const [leaver, stayer] = [await logInAt(a), await logInAt(a)];
    expect(await leaver(c)).toEqual([ann, ann]);
    await c.state({ isCut: true });
    await leaver(b, 'logout');
    await sleep(OVER_A_SECOND_MS);
    expect(await leaver(c)).toMatchObject([{ code: 'CUT_OFF' }, { code: 'CUT_OFF' }]);
    expect(await stayer(a)).toEqual([ann, ann]);

    await c.state({ isCut: false });
    await expect.poll(() => stayer(c)).toEqual([ann, ann]);
    expect(await leaver(c)).toEqual([{}, {}]);
  },
);

test("without voters, two members that wake together do not take each other's word", async () => {
  const [a, , ...sleepers] = await startProcesses({}, 4);
  const user = await logInAt(a);
  const visitAll = () => Promise.all(sleepers.map((member) => user(member)));
  expect((await visitAll()).flat()).toEqual([ann, ann, ann, ann]);
  for (const member of sleepers) member.freeze();
  await expect.poll(() => a.state(), { timeout: 60_000 }).toMatchObject({ alive: 2, links: 1 });
  await user(a, 'logout');
  const waiting = visitAll();
  await user(a);
  for (const member of sleepers) member.wake();
  expect((await waiting).flat()).toEqual([{}, {}, {}, {}]);
}, 120_000);
