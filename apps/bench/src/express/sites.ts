import type { ServerOptions } from '@uncorded/node';
import { Remote } from '../harness/remote.js';
import type { SiteCalls } from './site-process.js';

export const newSite = () => new Remote<SiteCalls>('site-process');

/** Three sites whose members are linked. */
export async function startMembers(optionsOf: (index: number) => ServerOptions = () => ({})) {
  const members = [newSite(), newSite(), newSite()];
  const seeds: string[] = [];
  for (const [index, member] of members.entries()) {
    seeds.push(await member.call('join', seeds, optionsOf(index)));
  }
  await Promise.all(members.map((member) => member.call('linked', 2)));
  return members;
}
