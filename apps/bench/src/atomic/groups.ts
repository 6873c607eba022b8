import { join } from 'node:path';
import { Child } from '../harness/child.js';
import { freePort, LOOPBACK } from '../harness/ports.js';
import type { Program } from '../harness/program.js';
import { Remote } from '../harness/remote.js';
import type { EtcdCalls } from './etcd-process.js';
import type { VoterCalls } from './voter-process.js';

const CURRENT = '@uncorded/node';
const SEATS = [0, 1, 2];
const FILL_STEP = 100_000;

export const etcdProgram: Program = {
  name: 'etcd',
  versionCommand: ['etcd', '--version'],
  howToGet:
    'micromamba create --prefix DIR --channel conda-forge etcd, and put DIR/bin on the PATH',
};

export type Voter = Remote<VoterCalls>;

const newVoter = (): Voter => new Remote('voter-process');

interface GroupSettings {
  /** Each voter syncs its log there. */
  folder?: string;
  /** The module of another release. */
  entry?: string;
  /** How many more members join, once the seats are taken. */
  unseated?: number;
}

/** `caller` has a seat, and does not lead. */
export async function startVoters({ folder, entry, unseated = 0 }: GroupSettings = {}) {
  const seeds: string[] = [];
  const start = async (member: Voter) => {
    const dataDir = folder ? join(folder, `voter-${seeds.length}`) : null;
    seeds.push(await member.call('start', seeds, dataDir, entry ?? CURRENT));
  };
  const voters = SEATS.map(newVoter);
  for (const voter of voters) await start(voter);
  const leads = await Promise.all(voters.map((voter) => voter.call('seated')));
  const others = Array.from({ length: unseated }, newVoter);
  for (const member of others) await start(member);
  const [caller, other] = voters.filter((_, seat) => !leads[seat]);
  const leader = voters[leads.indexOf(true)]!;
  return { caller: caller!, other: other!, leader, members: [...voters, ...others], seeds };
}

export type Group = Awaited<ReturnType<typeof startVoters>>;

export async function total(members: Voter[], meter: 'processorUs' | 'bytesSent') {
  const readings = await Promise.all(members.map((member) => member.call(meter)));
  return readings.reduce((sum, it) => sum + it);
}

export async function fillVoters(caller: Voter, keys: number): Promise<void> {
  for (let held = 0; held < keys; held += FILL_STEP) await caller.call('rate', FILL_STEP, 1000);
}

/** Starts a member. `seat` kills a voter, and gives the slowest call until this one has its seat. */
export async function replaceVoter(group: Group) {
  const newcomer = newVoter();
  await newcomer.call('start', group.seeds, null, CURRENT);
  const id = await newcomer.call('id');
  async function seat() {
    await group.other.child.end();
    group.other = newcomer;
    return group.caller.call('slowestUntilSeated', id);
  }
  return { newcomer, seat };
}

/** Three members with etcd's default timing, and an application on one that does not lead. */
export async function startEtcd(folder: string) {
  const newUrl = async () => `http://${LOOPBACK}:${await freePort()}`;
  const peerUrls = await Promise.all(SEATS.map(newUrl));
  const clientUrls = await Promise.all(SEATS.map(newUrl));
  const members = SEATS.map((seat) => {
    const settings = {
      name: seat,
      'data-dir': join(folder, `etcd-${seat}`),
      'listen-peer-urls': peerUrls[seat],
      'initial-advertise-peer-urls': peerUrls[seat],
      'listen-client-urls': clientUrls[seat],
      'advertise-client-urls': clientUrls[seat],
      'initial-cluster': peerUrls.map((url, name) => `${name}=${url}`).join(),
    };
    const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
    return new Child(['etcd', ...flags]);
  });
  await Promise.all(members.map((member) => member.line(/ready to serve client requests/)));
  const caller = new Remote<EtcdCalls>('etcd-process');
  return { caller, leader: members[await caller.call('start', clientUrls)]! };
}
