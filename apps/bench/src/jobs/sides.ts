import { join } from 'node:path';
import { Remote } from '../harness/remote.js';
import { startRedis } from '../redis/servers.js';
import type { ApplicationCalls } from './application-process.js';

export type Application = Remote<ApplicationCalls>;

/** Two applications on one queue, and what stores it. */
export interface Side {
  caller: Application;
  other: Application;
  /** Of all its processes, so far. */
  processorUs(): Promise<number>;
  /** Of one copy, in a process that made no call. */
  memoryBytes(): Promise<number>;
}

const newApplication = (): Application => new Remote('application-process');

async function processorUsOf(applications: Application[]): Promise<number> {
  const readings = await Promise.all(applications.map((it) => it.call('processorUs')));
  return readings.reduce((sum, it) => sum + it);
}

/** Three voters. Neither `caller` nor `other` leads. */
export async function startOurs(folder: string, isSynced: boolean) {
  const members = [0, 1, 2].map(newApplication);
  const seeds: string[] = [];
  for (const member of members) {
    const dataDir = isSynced ? join(folder, `member-${seeds.length}`) : null;
    seeds.push(await member.call('join', seeds, dataDir));
  }
  const leads = await Promise.all(members.map((member) => member.call('seated')));
  await Promise.all(members.map((member) => member.call('open')));
  const [caller, other] = members.filter((_, seat) => !leads[seat]) as [Application, Application];
  return {
    caller,
    other,
    members,
    processorUs: () => processorUsOf(members),
    memoryBytes: () => other.call('memoryBytes'),
  };
}

/** A primary with two replicas, which no call waits for. */
export async function startPeer(folder: string, isSynced: boolean): Promise<Side> {
  const { port, client } = await startRedis(folder, isSynced);
  const [caller, other] = [newApplication(), newApplication()];
  for (const application of [caller, other]) {
    await application.call('connect', port);
    await application.call('open');
  }
  return {
    caller,
    other,
    processorUs: async () =>
      (await processorUsOf([caller, other])) + (await client.call('processorUs')),
    async memoryBytes() {
      await client.call('replicated');
      return client.call('memoryBytes');
    },
  };
}
