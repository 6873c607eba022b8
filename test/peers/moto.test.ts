import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { EC2 } from '@aws-sdk/client-ec2';
import { ElasticLoadBalancing } from '@aws-sdk/client-elastic-load-balancing';
import { ElasticLoadBalancingV2 } from '@aws-sdk/client-elastic-load-balancing-v2';
import { discovery } from '@uncorded/node';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { expectOneCluster, hosts, membersFoundBy } from '../../apps/node/test/discovery/members.js';
import { firstOutcome } from '../../packages/discovery/test/listen.js';
import { useEndpoint } from '../../packages/discovery-elb/test/mock-aws.js';
import { freePorts, runProgram } from '../support/processes.js';
import { findProgram } from '../support/programs.js';

let moto;
let endpoint;

beforeAll(async () => {
  const port = await freePorts();
  endpoint = `http://127.0.0.1:${port}`;
  const program = findProgram('moto_server', 'moto', 'moto flask flask-cors');
  moto = spawn(program, ['-H', '127.0.0.1', '-p', String(port)], {
    env: { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  await new Promise((resolve, reject) => {
    moto.stderr.on('data', (text) => {
      output += text;
      if (output.includes('Running on')) resolve();
    });
    once(moto, 'close').then(() => reject(new Error(`moto_server ended: ${output}`)), reject);
  });
});

afterAll(() => void moto?.kill('SIGKILL'));
beforeEach(() => useEndpoint(endpoint));

async function launchInstances() {
  const ec2 = new EC2();
  const ids = [];
  for (const PrivateIpAddress of hosts) {
    const launch = { ImageId: 'ami-12c6146b', MinCount: 1, MaxCount: 1, PrivateIpAddress };
    ids.push((await ec2.runInstances(launch)).Instances[0].InstanceId);
  }
  return ids;
}

async function classicLoadBalancer(elbName = 'web', ids = undefined) {
  const elb = new ElasticLoadBalancing();
  await elb.createLoadBalancer({
    LoadBalancerName: elbName,
    AvailabilityZones: ['us-east-1a'],
    Listeners: [{ Protocol: 'HTTP', LoadBalancerPort: 80, InstancePort: 80 }],
  });
  const Instances = (ids ?? (await launchInstances())).map((InstanceId) => ({ InstanceId }));
  if (Instances.length > 0) {
    await elb.registerInstancesWithLoadBalancer({ LoadBalancerName: elbName, Instances });
  }
  return { elbName };
}

async function targetGroup(TargetType, ids) {
  const elb = new ElasticLoadBalancingV2();
  const [{ VpcId }] = (await new EC2().describeVpcs()).Vpcs;
  const group = { Name: randomUUID().slice(0, 8), Protocol: 'HTTP', Port: 80, VpcId, TargetType };
  const [{ TargetGroupArn }] = (await elb.createTargetGroup(group)).TargetGroups;
  await elb.registerTargets({ TargetGroupArn, Targets: ids.map((Id) => ({ Id })) });
  return { targetGroupArn: TargetGroupArn };
}

test.each([
  ['a classic load balancer', () => classicLoadBalancer()],
  ['a group of instances', async () => targetGroup('instance', await launchInstances())],
  ['a group of IP addresses', () => targetGroup('ip', hosts)],
])('three members behind %s find each other and share a write', async (_, create) => {
  const balancer = await create();
  const start = await membersFoundBy((port) => discovery.elb({ ...balancer, port }));
  await expectOneCluster(hosts.map(start));
});

test('the part of the SDK that is inside the bundle makes all three calls', async () => {
  const ids = await launchInstances();
  const balancers = [await classicLoadBalancer('bundled', ids), await targetGroup('instance', ids)];
  const { stdout } = await runProgram(`
    import { once } from 'node:events';
    import { discovery } from 'uncorded';
    setInterval(() => {}, 1_000);
    const answers = ${JSON.stringify(balancers)}.map(async (balancer) => {
      const peers = [];
      const elb = discovery.elb({ ...balancer, port: 1 });
      await once(elb.on('peer-added', (peer) => peers.push(peer)), 'answer');
      return peers.sort();
    });
    console.log(JSON.stringify(await Promise.all(answers)));
    process.exit();`);
  const peers = hosts.map((host) => `http://${host}:1`);
  expect(JSON.parse(stdout)).toEqual([peers, peers]);
});

test('an empty load balancer is an answer, and a missing one is an error', async () => {
  expect(await firstOutcome(discovery.elb(await classicLoadBalancer('empty', [])))).toEqual([]);
  const error = await firstOutcome(discovery.elb({ elbName: 'missing' }));
  expect(error).toMatchObject({ code: 'AWS_NOT_FOUND', region: 'us-east-1', elbName: 'missing' });
});
