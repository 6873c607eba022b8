import type { Client } from '@uncorded/client';
import { codeOf, UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError } from '../remote.js';
import type { Invocation } from './invocation.js';
import { note } from './output.js';

/** Whether the flags say so, or else the name belongs to an atomic map and to nothing else. */
export async function isAtomicMap({ client, flags }: Invocation, name: string): Promise<boolean> {
  const isConditional = flags.ifAbsent || flags.ifVersion !== undefined;
  const isLocal = flags.kind !== undefined && flags.kind !== 'atomic-map';
  if (isConditional && isLocal) {
    throw usageError('Only atomic maps take --if-absent and --if-version.');
  }
  if (isConditional || flags.kind) return !isLocal;
  if (flags.window !== undefined) return false;
  const isNamed = (it: { name: string }) => it.name === name;
  if ((await client.collections()).some(isNamed)) return false;
  const maps = await atomicMapsOf(client);
  if (maps) return maps.some(isNamed);
  // A guess could put a write meant for an atomic map into a new local one.
  const message = `The atomic tier has no majority, so the kind of ${word(name)} is unknown. Give it with --kind.`;
  throw new UncordedError('NO_QUORUM', message);
}

/** Those of `--kind`, or else all. Without a majority, the local ones can still be listed. */
export async function collectionsOf({ client, flags: { kind }, timeoutMs }: Invocation) {
  const asAtomic = ({ name, size }: { name: string; size: number }) => ({
    name,
    kind: 'atomic-map',
    size,
  });
  if (kind === 'atomic-map') return (await client.atomicMaps({ timeout: timeoutMs })).map(asAtomic);
  const local = await client.collections({ kind });
  const atomic = kind ? [] : await atomicMapsOf(client);
  if (!atomic) note('The atomic tier has no majority, so its maps were not looked at.');
  return [...local, ...(atomic ?? []).map(asAtomic)];
}

/** `undefined` if there may be some that cannot be listed now. */
async function atomicMapsOf(client: Client) {
  try {
    const { state, voters } = await client.quorum();
    if (state === 'lost') return undefined;
    // With no voter the tier is off, or not yet founded. An election is waited out.
    return voters.length === 0 ? [] : await client.atomicMaps();
  } catch (error) {
    if (codeOf(error) === 'NO_QUORUM') return undefined;
    throw error;
  }
}
