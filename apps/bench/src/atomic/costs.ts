import { pathToFileURL } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { median } from '../harness/figure.js';
import { releasedEntry } from '../harness/release.js';
import { type Row, ratioAtMost, type Target } from '../harness/table.js';
import { inOwnFolder } from '../harness/trial.js';
import { takeSamples } from '../web/sides.js';
import { type Group, startVoters, total, type Voter } from './groups.js';

/** Each has new processes, since no two compile their code alike. */
const ROUNDS = Number(process.env.ROUNDS) || 3;
const LONE_CALLS = 1000;
const CALLERS = 64;
const SHARED_CALLS = 5000;

interface Cost {
  work: string;
  /** In µs for a call. */
  measure(group: Group): Promise<number>;
}

async function processorUsPerCall({ caller }: Group, members: Voter[], callers: number) {
  const calls = callers === 1 ? LONE_CALLS : SHARED_CALLS;
  const before = await total(members, 'processorUs');
  await caller.call('rate', calls, callers);
  return ((await total(members, 'processorUs')) - before) / calls;
}

/** Both groups run all along, and take turns. */
async function compare(
  settings: Record<'ours' | 'peer', Parameters<typeof startVoters>[0]>,
  costs: Cost[],
  target: Target,
  progress: (note: string) => void,
): Promise<Row[]> {
  const samples = costs.map(() => ({ ours: [] as number[], peer: [] as number[] }));
  for (let round = 1; round <= ROUNDS; round++) {
    progress(`round ${round} of ${ROUNDS}`);
    await inOwnFolder(async () => {
      const ours = await startVoters(settings.ours);
      const peer = await startVoters(settings.peer);
      for (const [at, { measure }] of costs.entries()) {
        const taken = await takeSamples(
          () => measure(ours),
          () => measure(peer),
        );
        samples[at]!.ours.push(...taken.ours);
        samples[at]!.peer.push(...taken.peer);
      }
    });
  }
  return samples.map(({ ours, peer }, at) => ({
    work: costs[at]!.work,
    ours: median(ours, 'µs'),
    peer: median(peer, 'µs'),
    target,
  }));
}

export const besideRelease: Benchmark = {
  name: 'atomic-release',
  summary: 'the time and processor time of an atomic call, beside the last release',
  isDefault: false,
  programs: [],
  async run(progress) {
    const peer = { entry: pathToFileURL(await releasedEntry()).href };
    const costs: Cost[] = [
      {
        work: 'Processor time of all for a call, with 64 callers',
        measure: (group) => processorUsPerCall(group, group.members, CALLERS),
      },
      {
        work: 'The same, one call at a time',
        measure: (group) => processorUsPerCall(group, group.members, 1),
      },
      {
        work: 'The time that such a call takes',
        measure: ({ caller }) => caller.call('medianUs', LONE_CALLS),
      },
    ];
    const rows = await compare({ ours: {}, peer }, costs, ratioAtMost(1), progress);
    return { subject: 'Three members', peerName: 'Last release', rows };
  },
};

export const withTwelveMembers: Benchmark = {
  name: 'atomic-members',
  summary: 'what an atomic call costs the leader with twelve members, beside three',
  isDefault: false,
  programs: [],
  async run(progress) {
    const costs: Cost[] = [
      {
        work: "The leader's processor time for a call, with 64 callers",
        measure: (group) => processorUsPerCall(group, [group.leader], CALLERS),
      },
      {
        work: 'The same, one call at a time',
        measure: (group) => processorUsPerCall(group, [group.leader], 1),
      },
    ];
    const rows = await compare(
      { ours: { unseated: 9 }, peer: {} },
      costs,
      ratioAtMost(2),
      progress,
    );
    return { subject: 'Twelve members', peerName: 'Three', rows };
  },
};
