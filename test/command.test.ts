import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { cli, freePorts, isFree, startDev, startMember, startNode } from './support/processes.js';

test('serve is the default command, and takes variables', async () => {
  const env = { UNCORDED_PORT: '0', UNCORDED_NAME: 'overridden', UNCORDED_API: 'false' };
  const member = startNode([cli, '--name', 'ada', '--api'], { env });
  const [, address] = await member.printed(/"address":"(127\.0\.0\.1:\d+)".*"serving"/);
  const members = await (await fetch(`http://${address}/v1/members`)).json();
  expect(members).toMatchObject([{ name: 'ada', address, status: 'alive' }]);
});

const secret = 'aSecretThatGuardsNothingButThisTest-0123456';

test.each([[['--secret', secret, secret]], [['--secret-file', secret]], [['-c', secret]]])(
  'a secret in the wrong place is not printed: %j',
  async (args) => {
    const { code, stderr } = await startNode([cli, ...args]).ended;
    expect([code, stderr.includes('aSec…'), stderr.includes(secret)]).toEqual([2, true, false]);
  },
);

test('--no-api leaves only the routes that show no data', async () => {
  const member = await startMember(['--no-api']);
  expect((await member.call('/readyz')).status).toBe(200);
  expect((await member.call('/v1/members')).status).toBe(200);
  expect((await member.call('/v1/collections')).status).toBe(404);
});

test.each(['SIGINT', 'SIGTERM'])(
  'on %s a member leaves, though a watch is open',
  async (signal) => {
    const seed = await startMember();
    const member = await startMember(['--name', 'leaver', '--join', seed.address]);
    const watch = await member.call('/v1/watch');
    expect(await member.kill(signal)).toMatchObject({ code: 0, stderr: '' });
    expect(await watch.text()).toBe(': watching\n\n');
    await expect
      .poll(() => seed.get('/v1/members'))
      .toContainEqual(expect.objectContaining({ name: 'leaver', status: 'left' }));
  },
);

test.each([[[]], [['serve']], [['dev']]])('the help of %j has examples', async (command) => {
  const result = await startNode([cli, ...command, '--help']).ended;
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('Examples:') });
});

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('%s to dev ends all three members', async (signal) => {
  const dev = await startDev();
  expect(new Set(dev.members.map(({ pid }) => pid)).size).toBe(3);
  // The members share its standard output, which therefore closes only when all have ended.
  const result = await dev.kill(signal);
  expect(result).toMatchObject({ code: signal === 'SIGKILL' ? null : 0, stderr: '' });
  for (const { port } of dev.members) expect(await isFree(port)).toBe(true);
});

test.each([0, 2])(
  'dev says so if port %i of its three is in use, and leaves nothing',
  async (n) => {
    const first = await freePorts();
    const occupant = createServer().listen(first + n, '127.0.0.1');
    onTestFinished(() => void occupant.close());
    await once(occupant, 'listening');
    const { code, stderr } = await startNode([cli, 'dev', '--port', `${first}`]).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(new RegExp(`^uncorded: .*${first + n}.*in use.*\n$`));
    expect(await isFree(first + 1)).toBe(true);
  },
);
