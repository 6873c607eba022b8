import { elbDiscovery } from '@uncorded/discovery-elb';
import { describe, expect, test, vi } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';
import { firstOutcome, listen } from '../../discovery/test/listen.js';
import { mockAws } from './mock-aws.js';

const classic = { elbName: 'web' };
const group = {
  targetGroupArn: 'arn:aws:elasticloadbalancing:us-east-1:123456789012:targetgroup/web/0123abcd',
};
const instance = (n, more) => ({ id: `i-${n}`, ip: `127.0.${n >> 8}.${n & 255}`, ...more });
const url = (n) => `http://${instance(n).ip}:8199`;
const discover = (options) => elbDiscovery({ interval: 5, timeout: 50_000, ...options });

describe.each([
  ['a classic load balancer', classic, 'DescribeInstanceHealth', 'LoadBalancerNotFound'],
  ['a target group', group, 'DescribeTargetHealth', 'TargetGroupNotFound'],
])('%s', (_, balancer, action, notFound) => {
  test('lists unhealthy instances too, unless told not to', async () => {
    const aws = await mockAws([instance(1, { healthy: true }), instance(2)]);
    expect(await firstOutcome(discover(balancer))).toEqual([url(1), url(2)]);
    expect(await firstOutcome(discover({ ...balancer, healthyOnly: true }))).toEqual([url(1)]);
    const [{ LoadBalancerName: elbName, TargetGroupArn: targetGroupArn }] = aws.calls;
    expect({ elbName, targetGroupArn }).toEqual(balancer);
  });

  test('skips stale ids and terminated instances', async () => {
    await mockAws([{ id: 'i-9' }, { id: 'i-8', state: 'terminated' }, instance(1)]);
    expect(await firstOutcome(discover(balancer))).toEqual([url(1)]);
  });

  test('with no targets answers nobody, and does not ask EC2 for the whole account', async () => {
    const aws = await mockAws();
    expect(await firstOutcome(discover(balancer))).toEqual([]);
    expect(aws.calls.map((call) => call.Action)).toEqual([action]);
  });

  test.each([
    [
      action,
      [403, 'AccessDenied'],
      'AWS_ACCESS_DENIED',
      `Allow the IAM action elasticloadbalancing:${action}`,
    ],
    [
      'DescribeInstances',
      [403, 'UnauthorizedOperation'],
      'AWS_ACCESS_DENIED',
      'Allow the IAM action ec2:DescribeInstances',
    ],
    [action, [400, 'Throttling'], 'AWS_THROTTLED', 'interval'],
    ['DescribeInstances', [503, 'RequestLimitExceeded'], 'AWS_THROTTLED', 'interval'],
    [action, [400, notFound], 'AWS_NOT_FOUND', 'name and region'],
    [action, [403, 'ExpiredToken'], 'AWS_CREDENTIALS', 'credentials'],
    [action, [403, 'UnrecognizedClientException'], 'AWS_CREDENTIALS', 'credentials'],
    [action, [403, 'SignatureDoesNotMatch'], 'AWS_CREDENTIALS', 'credentials'],
    [action, [400, 'RequestExpired'], 'AWS_CLOCK_SKEW', 'clock'],
    ['DescribeInstances', [400, 'RequestExpired'], 'AWS_CLOCK_SKEW', 'temporary credentials'],
    [action, [403, 'SignatureDoesNotMatch', 'Signature expired: x'], 'AWS_CLOCK_SKEW', 'clock'],
    [action, [403, 'OptInRequired'], 'AWS_FAILED', 'AWS refused the call'],
    [action, [500, 'InternalFailure'], 'AWS_FAILED', 'on the side of AWS'],
    [action, 'blank', 'AWS_FAILED', action],
    ['DescribeInstances', 'blank', 'AWS_FAILED', 'DescribeInstances'],
  ])('keeps its list when %s meets %j, and recovers', async (failing, fault, code, words) => {
    const aws = await mockAws([instance(1)]);
    const { next, events } = listen(discover(balancer));
    await next();
    aws.faults[failing] = fault;
    const message = expect.stringContaining(words);
    expect(await next()).toMatchObject({ code, message, region: 'us-east-1', ...balancer });
    expect(events).toEqual([`+${url(1)}`]);
    Object.assign(aws, { faults: {}, targets: [instance(2)] });
    expect(await next()).toEqual([url(2)]);
  });
});

test('IP targets need no EC2, and get our port, not the registered one', async () => {
  const aws = await mockAws([{ id: '127.0.0.2' }, { id: '127.0.0.2' }, { id: '::1' }]);
  const peers = await firstOutcome(discover({ ...group, port: '7000' }));
  expect(peers).toEqual(['http://127.0.0.2:7000', 'http://[::1]:7000']);
  expect(aws.calls).toHaveLength(1);
});

const onPorts = (target, ...ports) => ports.map((port) => ({ ...target, port }));

test.each([
  ['two tasks on one instance', onPorts(instance(1), 32_768, 32_769)],
  ['the first task', onPorts(instance(1), 32_768)],
  ['two tasks on one IP address', onPorts({ id: instance(1).ip }, 32_768, 49_153)],
])(
  'the dynamic ports of %s are an error, unless the members have a fixed one',
  async (_, targets) => {
    await mockAws(targets);
    for (const options of [{}, { port: 7000 }, { healthyOnly: true }]) {
      expect(await firstOutcome(discover({ ...group, ...options }))).toMatchObject({
        code: 'AWS_UNSUPPORTED_TARGET',
        message: expect.stringMatching(/dynamic port 32768.*awsvpc.*fixedPort/),
      });
    }
    expect(await firstOutcome(discover({ ...group, fixedPort: true }))).toEqual([url(1)]);
  },
);

test('workers on several ports of a host, and tasks with a high port of their own, are found', async () => {
  const tasks = [2, 3].map((n) => ({ id: instance(n).ip, port: 50_051 }));
  await mockAws([...tasks, ...onPorts(instance(1), 3001, 3002, 32_767)]);
  expect((await firstOutcome(discover(group))).sort()).toEqual([url(1), url(2), url(3)]);
});

test('a group of Lambda functions is an error', async () => {
  await mockAws([{ id: 'arn:aws:lambda:us-east-1:123456789012:function:f' }]);
  expect(await firstOutcome(discover(group))).toMatchObject({ code: 'AWS_UNSUPPORTED_TARGET' });
});

test('every batch, page and reservation is read, and a failed page drops nobody', async () => {
  const numbers = Array.from({ length: 450 }, (_, n) => n + 1);
  const aws = await mockAws(numbers.map((n) => instance(n)));
  aws.pageSize = 75;
  const discovery = discover(classic);
  const { next } = listen(discovery);
  expect(await next()).toEqual(numbers.map(url).sort());
  aws.faults.DescribeInstances = (query) => query.has('NextToken') && [503, 'Unavailable'];
  expect(await next()).toMatchObject({ code: 'AWS_FAILED' });
  expect(discovery.peers()).toHaveLength(450);
});

test('silence ends at the time limit', async () => {
  const aws = await mockAws();
  aws.faults.DescribeInstanceHealth = 'silence';
  const options = { ...classic, region: 'eu-west-1' };
  const error = await firstOutcome(discover({ ...options, timeout: 100 }));
  expect(error).toMatchObject({ code: 'DISCOVERY_TIMEOUT', ...options });
});

test("the region is the one given, else the SDK's, else an error", async () => {
  const aws = await mockAws([instance(1)]);
  await firstOutcome(discover({ ...classic, region: 'eu-west-1', interval: 60_000 }));
  const regions = aws.calls.map(({ signature }) => signature.split('/')[2]);
  expect(regions).toEqual(['eu-west-1', 'eu-west-1']);
  vi.stubEnv('AWS_REGION', undefined);
  expect(await firstOutcome(discover(classic))).toMatchObject({ code: 'AWS_NO_REGION' });
});

test.each(['eu-west-1', undefined])(
  "with only an ARN the region is the ARN's, when the SDK's is %s",
  async (sdkRegion) => {
    const aws = await mockAws([instance(1)]);
    vi.stubEnv('AWS_REGION', sdkRegion);
    expect(await firstOutcome(discover({ ...group, interval: 60_000 }))).toEqual([url(1)]);
    const regions = aws.calls.map(({ signature }) => signature.split('/')[2]);
    expect(regions).toEqual(['us-east-1', 'us-east-1']);
  },
);

test.each([
  ['eu-west-1', 'The ARN is in us-east-1, but the option region is eu-west-1'],
  ['us-east-1', 'credentials are those of the account 123456789012'],
])('an ARN that AWS calls invalid in %s is traced to its cause', async (region, words) => {
  const aws = await mockAws();
  aws.faults.DescribeTargetHealth = [400, 'ValidationError', 'x is not a valid target group ARN'];
  expect(await firstOutcome(discover({ ...group, region }))).toMatchObject({
    code: 'AWS_NOT_FOUND',
    message: expect.stringContaining(words),
  });
});

test('the SDK loads at the first poll, and polling keeps no process alive', async () => {
  await mockAws();
  const program = `
    let isLoaded = false;
    const inspector = new (require('node:inspector').Session)();
    inspector.connect();
    inspector.on('Debugger.scriptParsed', ({ params }) => (isLoaded ||= params.url.includes('/sdk-')));
    inspector.post('Debugger.enable');
    const discovery = require('@uncorded/discovery-elb').elbDiscovery({ elbName: 'web' });
    const hold = setInterval(() => {}, 1000);
    setTimeout(() => {
      console.log(isLoaded);
      discovery.on('peer-added', () => {}).once('answer', () => {
        console.log(isLoaded);
        clearInterval(hold);
      });
    }, 100);`;
  const result = await runProgram(program, { cwd: 'packages/discovery-elb', type: 'commonjs' });
  expect(result).toMatchObject({ code: 0, stdout: 'false\ntrue\n' });
});

test.each([
  [undefined, 'elbName'],
  [{}, 'elbName'],
  [{ ...classic, ...group }, 'elbName'],
  [{ elbName: group.targetGroupArn }, 'elbName'],
  [{ targetGroupArn: 'web' }, 'targetGroupArn'],
  [{ ...classic, region: 'US East' }, 'region'],
  [{ ...classic, port: 70_000 }, 'port'],
  [{ ...group, fixedPort: 8199 }, 'fixedPort'],
  [{ ...classic, interval: 0 }, 'interval'],
  [{ ...classic, healthyOnly: 'maybe' }, 'healthyOnly'],
  [{ ...classic, healthOnly: true }, '"healthOnly"'],
])('%j is refused at once', (options, option) => {
  const message = expect.stringMatching(`option ${option}(:| here)`);
  expect(() => elbDiscovery(options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message }),
  );
});
