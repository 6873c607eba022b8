import type { Client } from '@uncorded/client';
import { codeOf } from '@uncorded/error';
import { usageError } from '../remote.js';
import type { Invocation } from './invocation.js';
import { note } from './output.js';

/** Whether the flags say so, or else the name belongs to an atomic map and to nothing else. */
export async function isAtomicMap({ client, flags }: Invocation, name: string): Promise<boolean> {
  const isConditional = flags.ifAbsent || flags.ifVersion !== undefined;
  if (isConditional && flags.kind && flags.kind !== 'atomic-map') {
    throw usageError('Only atomic maps take --if-absent and --if-version.');
  }
  if (isConditional || flags.kind === 'atomic-map') return true;
  if (flags.kind || flags.window !== undefined) return false;
  const isNamed = (it: { name: string }) => it.name === name;
  if ((await client.collections({ kind: 'all' })).some(isNamed)) return false;
  return (await knownAtomicMaps(client)).some(isNamed);
}

/** None without a majority, since commands on other collections must go on. */
export async function knownAtomicMaps(client: Client) {
  try {
    const { state } = await client.quorum();
    if (state === 'available') return await client.atomicMaps();
    if (state === 'off') return [];
  } catch (error) {
    // A member of an earlier release.
    if (codeOf(error) === 'NO_SUCH_ROUTE') return [];
    if (codeOf(error) !== 'NO_QUORUM') throw error;
  }
  note('The atomic tier has no majority, so its maps were not looked at.');
  return [];
}
