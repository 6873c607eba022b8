import { Remote } from '../harness/remote.js';
import { startRedis } from '../redis/servers.js';
import type { CallerCalls } from './caller-process.js';
import { MANY_CALLERS, type Side, type Suite } from './suite.js';

type Caller = Remote<CallerCalls>;

export interface Contender {
  /** The one that makes the calls comes first. */
  processes: [Caller, ...Caller[]];
  /** Of all its processes so far, servers included. */
  processorUs(): Promise<number>;
}

const newCaller = (): Caller => new Remote('caller-process');

function contender(processes: Contender['processes'], serversUs = async () => 0): Contender {
  const each = () => [serversUs(), ...processes.map((it) => it.call('processorUs'))];
  return {
    processes,
    processorUs: async () => (await Promise.all(each())).reduce((a, b) => a + b),
  };
}

async function startOurs({ name, hasVoters = false, open }: Suite, hasClient: boolean) {
  const members = [newCaller(), newCaller(), newCaller()];
  const addresses: string[] = [];
  for (const it of members) addresses.push(await it.call('startMember', addresses, hasVoters));
  const leads = await Promise.all(members.map((it) => it.call('linked', hasVoters)));
  const at = leads.indexOf(false);
  const member = members[at]!;
  const others = members.filter((it) => it !== member);
  const leader = members[leads.indexOf(true)];
  await others[0]!.call('serve', name);
  await member.call('open', name);
  const sides: Partial<Record<Side, Contender>> = { member: contender([member, ...others]) };
  if (leader && open.leader) {
    await leader.call('open', name);
    sides.leader = contender([leader, ...members.filter((it) => it !== leader)]);
  }
  if (hasClient) {
    const client = newCaller();
    await client.call('startClient', addresses[at]!);
    await client.call('open', name);
    sides.client = contender([client, member, ...others]);
  }
  return sides;
}

async function startTheirs({ name, serve }: Suite, folder: string): Promise<Contender> {
  const { port, client } = await startRedis(folder);
  const processes: Contender['processes'] = serve ? [newCaller(), newCaller()] : [newCaller()];
  await Promise.all(processes.map((it) => it.call('startRedis', port, serve ? 1 : MANY_CALLERS)));
  await processes[1]?.call('serve', name);
  await processes[0].call('open', name);
  return contender(processes, () => client.call('processorUs'));
}

/** Three members, perhaps a client, and Redis with two replicas. */
export async function startSides(suite: Suite, hasClient: boolean, folder: string) {
  const [ours, redis] = await Promise.all([
    startOurs(suite, hasClient),
    startTheirs(suite, folder),
  ]);
  return { ...ours, redis };
}
