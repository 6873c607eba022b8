import { setTimeout as sleep } from 'node:timers/promises';
import { Remote } from '../harness/remote.js';
import type { GrowthCalls } from './growth-process.js';
import type { Usage } from './meter.js';
import type { SimulationCalls } from './simulation-process.js';
import type { Work } from './work.js';

const POLL_MS = 50;
const MAX_POLLS = 1200;

export interface Member {
  call<Name extends keyof Work>(
    name: Name,
    ...args: Parameters<Work[Name]>
  ): Promise<Awaited<ReturnType<Work[Name]>>>;
}

interface Process {
  call(name: 'startMeter' | 'memoryBytes'): Promise<unknown>;
  call(name: 'readMeter'): Promise<Usage>;
}

/** Real or simulated, so that the same code measures both. */
export interface Cluster<Kind extends Member = Member> {
  members: Kind[];
  processes: Process[];
  /** The first member's address. */
  seed: string;
  pass(durationMs: number): Promise<unknown>;
}

export async function startProcesses(size: number): Promise<Cluster<Remote<GrowthCalls>>> {
  const members = Array.from({ length: size }, () => new Remote<GrowthCalls>('growth-process'));
  const [seed] = await Promise.all(members.map((member) => member.call('address')));
  for (const member of members.slice(1)) await member.call('join', seed!);
  const cluster = { members, processes: members, seed: seed!, pass: sleep };
  await untilLinked(cluster, members, size - 1);
  return cluster;
}

export async function startSimulation(size: number): Promise<Cluster> {
  const simulation = new Remote<SimulationCalls>('simulation-process');
  const cluster: Cluster = {
    members: Array.from({ length: size }, (_, index) => ({
      call: (name, ...args) => simulation.call('ask', index, name, args) as Promise<never>,
    })),
    processes: [simulation],
    seed: await simulation.call('start', size),
    pass: (durationMs) => simulation.call('pass', durationMs),
  };
  await untilLinked(cluster, cluster.members, size - 1);
  return cluster;
}

export async function untilLinked(cluster: Cluster, members: Member[], links: number) {
  for (const member of members) {
    for (let polls = 0; (await member.call('status')).links !== links; polls++) {
      if (polls === MAX_POLLS) throw new Error(`A member never had ${links} links.`);
      await cluster.pass(POLL_MS);
    }
  }
}

/** What all members together used while `work` ran. */
export async function usageOf(
  { processes }: Cluster,
  work: () => Promise<unknown>,
): Promise<Usage> {
  await Promise.all(processes.map((it) => it.call('startMeter')));
  await work();
  const usages = await Promise.all(processes.map((it) => it.call('readMeter')));
  const total = (name: keyof Usage) => usages.reduce((sum, usage) => sum + usage[name], 0);
  return { processorUs: total('processorUs'), bytes: total('bytes') };
}
