import { kinds } from './kinds.js';

/** The frameworks take a while to load, so only the processes that call them do. */
export const allSuites = async () => [...kinds, ...(await import('./adapters.js')).adapters];

export async function suiteNamed(name: string) {
  const isIt = (suite: { name: string }) => suite.name === name;
  return kinds.find(isIt) ?? (await allSuites()).find(isIt)!;
}
