// A cluster of whole members on the simulated network. Its time passes only during a call.

import { createCluster } from '@uncorded/node/testing';
import { memoryBytes } from '../harness/memory.js';
import { serveCalls } from '../harness/remote.js';
import { meterOf } from './meter.js';
import { type Work, workOn } from './work.js';

const cluster = await createCluster({ size: 0 });
const works: Work[] = [];

const calls = {
  ...meterOf(() => cluster.members),
  memoryBytes,
  /** Gives the first member's address. */
  async start(size: number) {
    while (works.length < size) {
      const member = cluster.add({ join: cluster.members[0]?.address ?? [] });
      await cluster.waitFor(member.ready);
      works.push(workOn(member));
    }
    return cluster.members[0]!.address!;
  },
  ask: (index: number, name: keyof Work, args: unknown[]): Promise<unknown> =>
    cluster.waitFor(Promise.resolve(Reflect.apply(works[index]![name], undefined, args))),
  pass: (durationMs: number) => cluster.advance(durationMs),
};

export type SimulationCalls = typeof calls;

serveCalls(calls);
