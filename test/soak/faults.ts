import { expect } from 'vitest';
import { isFull } from './cluster.js';
import { VOTERS, type Voters } from './voters.js';

/** Each ends with another member in the victim's place. `folder` gives a new one, or none. */
const faults = {
  async kill(voters, victim, folder) {
    await voters.signal(victim, 'SIGKILL');
    await voters.start(folder());
  },

  async freeze(voters, victim, folder) {
    voters.signal(victim, 'SIGSTOP');
    await voters.start(folder());
    await voters.settled();
    await voters.outlasted(victim);
    // It wakes with calls under way, and may believe that it leads.
    victim.kill('SIGCONT');
    await voters.answered([victim]);
    await victim.kill('SIGKILL');
  },

  async closeThenStart(voters, victim, folder) {
    expect(await voters.signal(victim, 'SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    await voters.start(victim.dataDir ?? folder());
  },

  async startThenClose(voters, victim, folder) {
    await voters.start(folder());
    expect(await voters.signal(victim, 'SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  },

  async killAll(voters) {
    const { members } = voters;
    await Promise.all(members.map((member) => voters.signal(member, 'SIGKILL')));
    const [first, ...others] = members.map(({ dataDir }) => dataDir);
    await voters.start(first);
    await Promise.all(others.map((dataDir) => voters.start(dataDir)));
  },
};

/** Starts the voters. Each fault then strikes the leader and another member in turn. */
export async function strike(voters: Voters, rounds, kinds, folder = () => undefined) {
  await voters.start(folder());
  await Promise.all(Array.from({ length: VOTERS - 1 }, () => voters.start(folder())));
  await voters.settled();
  for (let round = 0; round < rounds; round++) {
    const [kind, lap] = [round % kinds.length, Math.floor(round / kinds.length)];
    const strikesLeader = (kind + lap) % 2 === 0;
    await voters.readyFor(round);
    const { members } = voters;
    const victim = members.find(({ view }) => (view.id === view.leader) === strikesLeader);
    await faults[kinds[kind]](voters, victim ?? members[0], folder);
    await voters.settled();
    if (isFull && round % 10 === 9) console.log(`${round + 1} rounds`);
  }
}
