import { isIP, isIPv6 } from 'node:net';
import { PollingDiscovery } from '@uncorded/discovery';
import { Aws } from './aws.js';
import { type ElbOptions, parseOptions } from './options.js';
import { checkAreHosts, checkNoDynamicPorts } from './targets.js';

/** The peers behind a classic load balancer, or in a target group of an ALB or NLB. */
export function elbDiscovery(options: ElbOptions): PollingDiscovery {
  const { balancer, region, port, fixedPort, healthyOnly } = parseOptions(options);
  const isClassic = 'elbName' in balancer;
  const source = isClassic
    ? `the load balancer ${balancer.elbName}`
    : `the target group ${balancer.targetGroupArn}`;
  const aws = new Aws(region, source);

  async function poll(signal: AbortSignal): Promise<string[]> {
    const targets = isClassic
      ? await aws.classicTargets(balancer.elbName, signal)
      : await aws.groupTargets(balancer.targetGroupArn, signal);
    checkAreHosts(targets, source);
    if (!fixedPort) checkNoDynamicPorts(targets, source);
    const wanted = targets.filter(({ isHealthy }) => isHealthy || !healthyOnly);
    // A host is listed once for each port that it is registered with.
    const ids = [...new Set(wanted.map(({ id }) => id))];
    const instanceIds = ids.filter((id) => !isIP(id));
    const hosts = [...ids.filter(isIP), ...(await aws.addressesOf(instanceIds, signal))];
    return hosts.map((host) => `http://${isIPv6(host) ? `[${host}]` : host}:${port}`);
  }

  return new PollingDiscovery({
    source,
    poll,
    interval: options.interval,
    timeout: options.timeout,
    errorFields: () => ({ region: aws.region, ...balancer }),
  });
}
