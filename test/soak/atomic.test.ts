import { expect, test } from 'vitest';
import { dataFolders, isFull, timeoutMs } from './cluster.js';
import { Contest, VOTERS } from './contest.js';

const options = { timeout: timeoutMs };
const SOUND = { contradictions: [], lost: [] };

/** Each ends with another member in the victim's place. `folder` gives a new one, or none. */
const faults = {
  async kill(contest, victim, folder) {
    await contest.signal(victim, 'SIGKILL');
    await contest.start(folder());
  },

  async freeze(contest, victim, folder) {
    contest.signal(victim, 'SIGSTOP');
    await contest.start(folder());
    await contest.settled();
    // It wakes with calls under way, and may believe that it leads.
    victim.kill('SIGCONT');
    await contest.answered([victim]);
    await victim.kill('SIGKILL');
  },

  async closeThenStart(contest, victim, folder) {
    expect(await contest.signal(victim, 'SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    await contest.start(victim.dataDir ?? folder());
  },

  async startThenClose(contest, victim, folder) {
    await contest.start(folder());
    expect(await contest.signal(victim, 'SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  },

  async killAll(contest) {
    const { members } = contest;
    await Promise.all(members.map((member) => contest.signal(member, 'SIGKILL')));
    const [first, ...others] = members.map(({ dataDir }) => dataDir);
    await contest.start(first);
    await Promise.all(others.map((dataDir) => contest.start(dataDir)));
  },
};

/** Each fault strikes the leader and another member in turn. */
async function run(rounds, kinds, folder = () => undefined) {
  const contest = new Contest();
  await contest.start(folder());
  await Promise.all(Array.from({ length: VOTERS - 1 }, () => contest.start(folder())));
  await contest.settled();
  for (let round = 0; round < rounds; round++) {
    const [kind, lap] = [round % kinds.length, Math.floor(round / kinds.length)];
    const strikesLeader = (kind + lap) % 2 === 0;
    const { members } = contest;
    const victim = members.find(({ view }) => (view.id === view.leader) === strikesLeader);
    await faults[kinds[kind]](contest, victim ?? members[0], folder);
    await contest.settled();
    if (isFull && round % 10 === 9) console.log(`${round + 1} rounds`);
  }
  expect(await contest.verdict()).toEqual(SOUND);
  return contest;
}

test('with no disks, each key keeps its one winner through kills and freezes', options, () =>
  run(isFull ? 100 : 3, ['kill', 'closeThenStart', 'freeze', 'startThenClose']),
);

test('a graceful deploy fails no atomic call', options, async () => {
  const { failures } = await run(isFull ? 30 : 4, ['closeThenStart', 'startThenClose']);
  expect(failures).toEqual({});
});

test('with disks, each key keeps its one winner through kills of all', options, async () => {
  const folderFor = dataFolders();
  let count = 0;
  const kinds = ['killAll', 'kill', 'closeThenStart', 'startThenClose', 'freeze'];
  await run(isFull ? 100 : 3, kinds, () => folderFor(count++));
});
