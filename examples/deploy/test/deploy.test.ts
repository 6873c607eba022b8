import { parseEnv } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { createServer } from '../../../apps/node/src/index.js';
import { machine } from '../../../apps/node/test/config/machine.js';
import { startDnsServer } from '../../../packages/discovery/test/dns-server.js';
import { defaultLinkLimits } from '../../../packages/links/src/context.js';
import { clientOf, freePorts, startNode } from '../../../test/support/processes.js';
import { filesUnder, manifestOf, read } from '../../../test/support/workspace.js';

const dockerfile = read('examples/deploy/Dockerfile');
const instruction = (name) => new RegExp(`^${name} (.*)$`, 'm').exec(dockerfile)[1];
const [program, ...command] = ['ENTRYPOINT', 'CMD'].flatMap((it) => JSON.parse(instruction(it)));
const imageVariables = Object.fromEntries(
  instruction('ENV')
    .split(' ')
    .map((pair) => pair.split('=')),
);

const documents = parseAllDocuments(read('examples/deploy/kubernetes.yaml'));
const objects = documents.map((document) => document.toJS());
const specOf = (kind) => objects.find((object) => object.kind === kind).spec;
const headless = objects.find(({ spec }) => spec.clusterIP === 'None');
const { template, strategy } = specOf('Deployment');
const [container] = template.spec.containers;

const secret = { secret: 's'.repeat(43), token: 't'.repeat(43) };

/** The image's command with the manifest's variables, moved to loopback and to a DNS server there. */
function startPod(port, peerPort, dns) {
  const fields = { 'spec.nodeName': 'node-1', 'status.podIP': '127.0.0.1' };
  const env = { ...imageVariables, UNCORDED_HOST: '127.0.0.1' };
  for (const { name, value, valueFrom } of container.env) {
    env[name] =
      value?.replace(/\$\((\w+)\)/g, (_, earlier) => env[earlier]) ??
      fields[valueFrom.fieldRef?.fieldPath] ??
      secret[valueFrom.secretKeyRef.key];
  }
  env.UNCORDED_DISCOVERY += `,port=${peerPort},servers=${dns.servers[0]},interval=100ms`;
  // Kubernetes adds these for the Service named `uncorded`.
  env.UNCORDED_PORT = env.UNCORDED_PORT_8199_TCP = 'tcp://127.0.0.1:8199';
  env.UNCORDED_SERVICE_HOST = '127.0.0.1';
  env.UNCORDED_SERVICE_PORT = env.UNCORDED_SERVICE_PORT_HTTP = '8199';
  const authorization = `Bearer ${secret.token}`;
  const client = clientOf(`127.0.0.1:${port}`, (url, init) =>
    fetch(url, { ...init, headers: { ...init?.headers, authorization } }),
  );
  const anyone = clientOf(client.address);
  return {
    ...startNode([...command, '--port', String(port)], { env }),
    ...client,
    anyone,
    probe: async ({ httpGet }) => (await anyone.call(httpGet.path)).status,
  };
}

test('pods find each other, answer the probes and hand over in a rolling update', async () => {
  const dns = await startDnsServer({ [headless.metadata.name]: 'SERVFAIL' });
  onTestFinished(dns.close);
  const port = await freePorts();

  const old = startPod(port, port, dns);
  await expect.poll(() => old.probe(container.livenessProbe)).toBe(200);
  expect(await old.probe(container.readinessProbe)).toBe(503);
  dns.zone[headless.metadata.name] = { A: ['127.0.0.1'] };
  await expect.poll(() => old.probe(container.readinessProbe)).toBe(200);
  const { id } = await (await old.post('/v1/sets/codes', { user: 'ann' })).json();
  expect((await old.anyone.call(`/v1/sets/codes/${id}`)).status).toBe(401);

  const surge = startPod(port + 1, port, dns);
  await expect.poll(() => surge.probe(container.readinessProbe)).toBe(200);
  expect(await old.kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  const taken = await surge.post(`/v1/sets/codes/${id}/take`);
  expect(await taken.json()).toMatchObject({ doc: { user: 'ann' } });
});

test("every object selects the pods, and opens the command's default port", async () => {
  expect(documents.flatMap(({ errors }) => errors)).toEqual([]);
  for (const { spec } of objects) {
    const selector = spec.selector ?? spec.podSelector;
    expect(selector.matchLabels ?? selector).toEqual(template.metadata.labels);
  }

  const { stdout } = await startNode([...command, '--help']).ended;
  const [, port] = /--port[\s\S]*?default:\s+(\d+)/.exec(stdout);
  const both = [`${port}/tcp`, `${port}/udp`];
  const written = (it) => `${it.containerPort ?? it.port}/${it.protocol.toLowerCase()}`;
  expect(instruction('EXPOSE').split(' ')).toEqual(both);
  for (const { ports } of [container, headless.spec, ...specOf('NetworkPolicy').ingress]) {
    expect(ports.map(written)).toEqual(both);
  }
  for (const { httpGet } of [container.readinessProbe, container.livenessProbe]) {
    expect(written(container.ports.find(({ name }) => name === httpGet.port))).toBe(both[0]);
  }
});

test('an update keeps every member until its successor is ready, and waits for the hand-over', () => {
  expect(headless.spec.publishNotReadyAddresses).toBe(true);
  expect(strategy.rollingUpdate.maxUnavailable).toBe(0);
  const pauseMs = 1000 * container.lifecycle.preStop.exec.command[1];
  // The other steps of closing, with a disk, as packages/member/README.md lists them.
  const otherStepsMs = 500 + 2000 + 1000 + 30_000;
  expect(1000 * template.spec.terminationGracePeriodSeconds).toBeGreaterThan(
    pauseMs + 2 * defaultLinkLimits.drainTimeoutMs + otherStepsMs,
  );
});

test('the image runs the command itself, and not as root', () => {
  expect([program, `./${command[0]}`]).toEqual(['node', manifestOf('.').bin.uncorded]);
  expect(instruction('USER')).toMatch(/^[1-9]\d*:/);
});

test('the policies allow the calls that discovery makes, and no others', () => {
  const sources = filesUnder('packages/discovery-elb/src').map(read).join('\n');
  const calls = sources.match(/(?<=')(elasticloadbalancing|ec2):\w+(?=')/g);
  const allowed = filesUnder('examples/deploy/iam').flatMap((file) =>
    JSON.parse(read(file)).Statement.flatMap(({ Action }) => Action),
  );
  expect(new Set(allowed)).toEqual(new Set(calls));
});

test('a pod that cannot reach the full one is not ready until it has the data', async () => {
  const dns = await startDnsServer({ [headless.metadata.name]: { A: ['127.0.0.1'] } });
  onTestFinished(dns.close);
  const port = await freePorts();
  const pod = startPod(port + 1, port, dns);
  // Nothing listens there yet, which is how a policy that rejects looks.
  await expect.poll(async () => (await pod.get('/v1/stats')).links.dialsFailed).toBeGreaterThan(2);
  expect(await pod.probe(container.readinessProbe)).toBe(503);

  const full = createServer({ host: '127.0.0.1', port, secret: secret.secret, log: false });
  onTestFinished(() => full.close());
  full.createMap('flags').set('beta', true);
  await expect.poll(() => pod.probe(container.readinessProbe)).toBe(200);
  expect((await pod.call('/v1/maps/flags/beta')).status).toBe(200);
});

test('the store refuses writes well before a pod reaches its memory limit', () => {
  const env = Object.fromEntries(container.env.map(({ name, value }) => [name, value]));
  const { limits } = machine({}, { UNCORDED_LIMITS: env.UNCORDED_LIMITS }).resolve({}).options;
  const [, mebibytes] = /^(\d+)Mi$/.exec(container.resources.limits.memory);
  expect(limits.maxBytes).toBeLessThanOrEqual((mebibytes * 2 ** 20) / 4);
});

test('the settings for AWS wait for every target, healthy or not', () => {
  const { options } = machine({}, parseEnv(read('examples/deploy/aws.env'))).resolve({});
  expect(options.waitForSeeds).toBe(true);
  expect(options.discovery).toEqual({
    type: 'elb',
    options: { region: 'us-east-1', elbName: 'web' },
  });
});
