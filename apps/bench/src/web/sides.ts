import { type Figure, median } from '../harness/figure.js';
import { Remote } from '../harness/remote.js';
import { startRedis } from '../redis/servers.js';
import type { WebClientCalls } from './web-client-process.js';
import type { WebMemberCalls } from './web-member-process.js';

/** Many short turns, since a shared machine changes its speed from one second to the next. */
const TURNS = 9;
const WARM_UP_TURNS = 2;

export type Three<T> = [T, T, T];

/** Three linked members. The window of their counters ends in `windowEndsInMs`. */
export async function startMembers(windowEndsInMs = 3_600_000) {
  // Windows begin at the multiples of their length, so the thousandth of these ends on time.
  const windowMs = Math.ceil((Date.now() + windowEndsInMs) / 1000);
  const members = [0, 1, 2].map(() => new Remote<WebMemberCalls>('web-member-process'));
  const seeds: string[] = [];
  for (const member of members) seeds.push(await member.call('start', seeds, windowMs));
  await Promise.all(members.map((member) => member.call('linked', 2)));
  return members as Three<Remote<WebMemberCalls>>;
}

/** A primary with two replicas, and three applications connected to the primary. */
export async function startClients(folder: string) {
  const { port } = await startRedis(folder);
  const clients = [0, 1, 2].map(() => new Remote<WebClientCalls>('web-client-process'));
  await Promise.all(clients.map((client) => client.call('start', port)));
  return clients as Three<Remote<WebClientCalls>>;
}

type Measure<Sample = number> = () => Promise<Sample>;

/** The sides take turns. Gives the samples of each, less those that warmed it up. */
export async function takeSamples<Sample>(
  measureOurs: Measure<Sample>,
  measurePeer: Measure<Sample>,
) {
  const ours: Sample[] = [];
  const peer: Sample[] = [];
  while (ours.length < WARM_UP_TURNS + TURNS) {
    ours.push(await measureOurs());
    peer.push(await measurePeer());
  }
  return { ours: ours.slice(WARM_UP_TURNS), peer: peer.slice(WARM_UP_TURNS) };
}

export async function alternate(
  unit: string,
  measureOurs: Measure,
  measurePeer: Measure,
): Promise<{ ours: Figure; peer: Figure }> {
  const { ours, peer } = await takeSamples(measureOurs, measurePeer);
  return { ours: median(ours, unit), peer: median(peer, unit) };
}
