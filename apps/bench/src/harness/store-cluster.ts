import type { ServerOptions } from '@uncorded/node';
import { Remote } from './remote.js';
import type { StoreCalls } from './store-process.js';

export type StoreMember = Remote<StoreCalls> & { address: string };

export async function startMember(options: ServerOptions = {}): Promise<StoreMember> {
  const member = new Remote<StoreCalls>('store-process');
  return Object.assign(member, { address: await member.call('start', options) });
}

/** Resolves when all are linked to all. */
export async function startCluster(
  size: number,
  optionsOf: (index: number) => ServerOptions = () => ({}),
): Promise<StoreMember[]> {
  const members = [await startMember(optionsOf(0))];
  while (members.length < size) {
    members.push(await startMember({ ...optionsOf(members.length), join: members[0]!.address }));
  }
  await Promise.all(members.map((member) => member.call('linked', size - 1)));
  return members;
}
