import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { startNode } from '../support/processes.js';
import { isFull, timeoutMs } from './cluster.js';

const RACES = isFull ? 20_000 : 1000;
const RACES_IN_A_ROUND = 50;

function startProcess() {
  const { child, ended } = startNode(['test/soak/session-member.mjs'], { ipc: true });
  const calls = new Map();
  let lastId = 0;
  child.on('message', ({ id, result }) => calls.get(id).resolve(result));
  ended.then(({ stderr }) => {
    for (const { reject } of calls.values()) reject(new Error(`A member ended: ${stderr}`));
  });
  return (name, ...args) =>
    new Promise((resolve, reject) => {
      calls.set(++lastId, { resolve, reject });
      child.send({ id: lastId, name, args });
    });
}

async function startThree(open) {
  const members = [startProcess(), startProcess(), startProcess()];
  const seed = await members[0]('start', open, []);
  await Promise.all(members.slice(1).map((member) => member('start', open, [seed])));
  await expect.poll(() => Promise.all(members.map((member) => member('links')))).toEqual([2, 2, 2]);
  return members;
}

/**
 * One member makes a change while another makes a rival call, until enough of those have acted on
 * the old session. A touch that comes too late to write is checked too, but is not counted as a race.
 */
async function race(members, change, rival, rightRole) {
  const onAll = (...call) => Promise.all(members.map((member) => member(...call)));
  const keys = [];
  let raced = 0;
  for (let round = 0; raced < RACES; round++) {
    const [issuer, changer, other] = [0, 1, 2].map((step) => members[(round + step) % 3]);
    const length = Math.min(RACES_IN_A_ROUND, RACES - raced);
    const fresh = Array.from({ length }, () => randomUUID());
    await issuer('logIn', fresh);
    await other('load', fresh);
    const outcomes = fresh.map((key) => Promise.all([changer(change, key), other(rival, key)]));
    raced += (await Promise.all(outcomes)).filter(([, isRace]) => isRace).length;
    keys.push(...fresh);
  }
  await onAll('flush');
  const views = await onAll('roles', keys);
  const undone = keys.filter((_, index) => views.some((roles) => roles[index] !== rightRole));
  return { raced, tried: keys.length, undone: undone.length };
}

async function allRaces(open) {
  const members = await startThree(open);
  const counts = {
    'logout, touch': await race(members, 'logOut', 'touch', 'none'),
    'logout, stale save': await race(members, 'logOut', 'save', 'none'),
    'change of role, touch': await race(members, 'demote', 'touch', 'guest'),
  };
  console.log(open, counts);
  return Object.values(counts).map(({ undone }) => undone);
}

test(`a session map loses none of ${RACES} logouts and changes of role to a race`, {
  timeout: timeoutMs,
}, async () => {
  expect(await allRaces('createSessionMap')).toEqual([0, 0, 0]);
});

test('a plain map loses some in each of the same races', { timeout: timeoutMs }, async () => {
  expect(await allRaces('createMap')).not.toContain(0);
});
