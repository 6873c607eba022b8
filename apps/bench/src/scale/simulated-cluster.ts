import { createSwim, type Swim, type SwimOptions } from '@uncorded/swim';
import { type SimulatedHost, SimulatedNetwork } from '@uncorded/transport/simulation';

export interface SimulatedMember {
  id: string;
  swim: Swim;
  host: SimulatedHost;
}

export interface SimulatedCluster {
  network: SimulatedNetwork;
  members: SimulatedMember[];
}

const SEED = 1;
const ROUND_MS = 1000;

/** A cluster in which all know all, and no news is left to send. */
export async function simulate(
  size: number,
  options: Pick<SwimOptions, 'lifeguard'> = {},
): Promise<SimulatedCluster> {
  const network = new SimulatedNetwork({ seed: SEED });
  const members: SimulatedMember[] = [];
  while (members.length < size) {
    const host = network.host();
    const { datagram: transport, clock, random } = host;
    const swim = await createSwim({ transport, clock, random, ...options });
    members.push({ id: swim.self.id, swim, host });
    // Real members do not begin their rounds at one instant.
    await network.run(ROUND_MS / size);
  }
  const [first, ...others] = members.map(({ swim }) => swim);
  for (const swim of others) first!.importMembers(swim.exportMembers());
  const list = first!.exportMembers();
  for (const swim of others) swim.importMembers(list);
  const cluster = { network, members };
  await runUntilQuiet(cluster);
  return cluster;
}

export async function runUntilQuiet({ network, members }: SimulatedCluster): Promise<void> {
  const limitMs = network.elapsedMs + 600_000;
  do {
    if (network.elapsedMs > limitMs) throw new Error('News is still queued after ten minutes.');
    await network.run(ROUND_MS);
  } while (members.some(({ swim }) => swim.stats().queuedNews > 0));
}
