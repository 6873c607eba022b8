import { isIP } from 'node:net';
import { DiscoveryError } from '@uncorded/discovery';
import type { Target } from './aws.js';

/** Docker takes dynamic ports from the system's ephemeral range, which begins here or higher. */
const FIRST_DYNAMIC_PORT = 32_768;

export function checkAreHosts(targets: readonly Target[], source: string): void {
  if (!targets.some(({ id }) => id.startsWith('arn:'))) return;
  throw new DiscoveryError(
    'AWS_UNSUPPORTED_TARGET',
    `The targets of ${source} are not hosts. Give a target group of type instance or ip.`,
  );
}

/**
 * A group names only the port that takes its traffic. If that is dynamic, the members' port is
 * unknown: each would find nobody at the usual one, and become ready alone. One such instance is
 * enough to refuse, since a second task may poll before it is registered itself.
 */
export function checkNoDynamicPorts(targets: readonly Target[], source: string): void {
  const high = targets.filter(({ port = 0 }) => port >= FIRST_DYNAMIC_PORT);
  // An IP target is usually one task or pod, whose own port may well be high, as gRPC's is.
  const dynamic = high.find(
    ({ id, port }) => !isIP(id) || high.some((other) => other.id === id && other.port !== port),
  );
  if (!dynamic) return;
  throw new DiscoveryError(
    'AWS_UNSUPPORTED_TARGET',
    `In ${source}, ${dynamic.id} has the dynamic port ${dynamic.port}, as in the bridge mode of ` +
      "ECS, so the members' own ports are unknown. Use the network mode awsvpc and a target group " +
      'of type ip. If every member is on a fixed port of its host, set the option fixedPort.',
  );
}
