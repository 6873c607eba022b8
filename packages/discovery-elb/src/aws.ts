import type { EC2Client } from '@aws-sdk/client-ec2';
import type { ElasticLoadBalancingClient } from '@aws-sdk/client-elastic-load-balancing';
import type { ElasticLoadBalancingV2Client } from '@aws-sdk/client-elastic-load-balancing-v2';
import { explain } from './errors.js';

/** The most values that EC2 takes in a filter. */
const MAX_FILTER_VALUES = 200;
const MAX_PAGES = 200;

export interface Target {
  /** An instance id or an IP address. */
  id: string;
  /** Where the load balancer sends its traffic. A classic one does not say. */
  port?: number | undefined;
  isHealthy: boolean;
}

/** The three calls to AWS. The first one loads the SDK. */
export class Aws {
  /** The one given, or the SDK's once a call has resolved it. */
  region: string | undefined;
  readonly #source: string;
  #classic: ElasticLoadBalancingClient | undefined;
  #v2: ElasticLoadBalancingV2Client | undefined;
  #ec2: EC2Client | undefined;

  constructor(region: string | undefined, source: string) {
    this.region = region;
    this.#source = source;
  }

  classicTargets(elbName: string, abortSignal: AbortSignal): Promise<Target[]> {
    return this.#call('elasticloadbalancing:DescribeInstanceHealth', async () => {
      const sdk = await import('./sdk.js');
      abortSignal.throwIfAborted();
      this.#classic ??= new sdk.ElasticLoadBalancingClient({ region: this.region });
      this.region ??= await this.#classic.config.region();
      const command = new sdk.DescribeInstanceHealthCommand({ LoadBalancerName: elbName });
      const { InstanceStates } = await this.#classic.send(command, { abortSignal });
      return listed(InstanceStates).flatMap(({ InstanceId: id, State }) =>
        id ? [{ id, isHealthy: State === 'InService' }] : [],
      );
    });
  }

  groupTargets(targetGroupArn: string, abortSignal: AbortSignal): Promise<Target[]> {
    const describe = async () => {
      const sdk = await import('./sdk.js');
      abortSignal.throwIfAborted();
      this.#v2 ??= new sdk.ElasticLoadBalancingV2Client({ region: this.region });
      this.region ??= await this.#v2.config.region();
      const command = new sdk.DescribeTargetHealthCommand({ TargetGroupArn: targetGroupArn });
      const { TargetHealthDescriptions } = await this.#v2.send(command, { abortSignal });
      return listed(TargetHealthDescriptions).flatMap(({ Target, TargetHealth }) =>
        Target?.Id
          ? [{ id: Target.Id, port: Target.Port, isHealthy: TargetHealth?.State === 'healthy' }]
          : [],
      );
    };
    return this.#call('elasticloadbalancing:DescribeTargetHealth', describe, targetGroupArn);
  }

  /** The private addresses of those instances that still exist. No ids, no call. */
  async addressesOf(ids: string[], abortSignal: AbortSignal): Promise<string[]> {
    const addresses: string[] = [];
    for (let start = 0; start < ids.length; start += MAX_FILTER_VALUES) {
      const batch = ids.slice(start, start + MAX_FILTER_VALUES);
      const describe = () => this.#describeInstances(batch, abortSignal);
      addresses.push(...(await this.#call('ec2:DescribeInstances', describe)));
    }
    return addresses;
  }

  async #describeInstances(ids: string[], abortSignal: AbortSignal): Promise<string[]> {
    const sdk = await import('./sdk.js');
    abortSignal.throwIfAborted();
    this.#ec2 ??= new sdk.EC2Client({ region: this.region });
    // A filter, because one stale id in `InstanceIds` fails the whole call.
    const Filters = [{ Name: 'instance-id', Values: ids }];
    const addresses: string[] = [];
    let NextToken: string | undefined;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const command = new sdk.DescribeInstancesCommand({ Filters, NextToken });
      const page = await this.#ec2.send(command, { abortSignal });
      for (const instance of listed(page.Reservations).flatMap((each) => each.Instances ?? [])) {
        const address = instance.PrivateIpAddress || instance.Ipv6Address;
        if (address && instance.State?.Name !== 'terminated') addresses.push(address);
      }
      NextToken = page.NextToken;
      if (!NextToken) return addresses;
    }
    throw new Error(`The reply has more than ${MAX_PAGES} pages`);
  }

  async #call<T>(action: string, call: () => Promise<T>, targetGroupArn?: string): Promise<T> {
    try {
      return await call();
    } catch (cause) {
      throw explain(cause, { action, source: this.#source, region: this.region, targetGroupArn });
    }
  }
}

/** AWS sends a list even if it is empty. A reply without one, as from a proxy, is an error. */
function listed<T>(list: T[] | undefined): T[] {
  if (!list) throw new Error('The reply holds no list');
  return list;
}
