import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { httpLinks } from '@uncorded/transport-http';
import { expect, onTestFinished, test } from 'vitest';
import { cli, startMember, startNode } from './support/processes.js';

test.each([
  [['--port', 'eighty'], '--port must be a whole number'],
  [['--prot', '0'], "unknown option '--prot' (Did you mean --port?)"],
  [['--port'], 'argument missing'],
  [['sevre'], "unknown command or argument 'sevre'"],
  [['--port', '0', '--join', '127.0.0.1:99999'], '127.0.0.1:99999'],
  [['--port', '0', '--advertise', '0.0.0.0:8199'], 'advertise'],
  [['dev', '--port', '65535'], 'from 1 to 65533'],
])('uncorded %j fails with one line', async (args, cause) => {
  const { code, stderr } = await startNode([cli, ...args]).ended;
  expect(stderr).toMatch(/^uncorded: .*\n$/);
  expect(stderr).toContain(cause);
  expect(code).toBe(2);
});

test('a UDP port in use fails with one line', async () => {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  const { port } = socket.address();
  const { code, stderr } = await startNode([cli, '--port', `${port}`]).ended;
  expect(stderr).toMatch(new RegExp(`^uncorded: .*${port}.*in use.*\n$`));
  expect(code).toBe(1);
});

/** Two members that hold one value, and a check that they still do, and still replicate. */
async function startPair() {
  const member = await startMember();
  const peer = await startMember(['--join', member.address]);
  await member.put('/v1/maps/m/k', 'before');
  async function expectUnharmed() {
    await member.put('/v1/maps/m/later', 'after');
    await peer.get('/v1/maps/m/later?wait=30s');
    for (const each of [member, peer]) {
      expect(await each.get('/v1/collections')).toEqual([{ name: 'm', kind: 'map', size: 2 }]);
      expect(await each.get('/v1/maps/m/k')).toBe('before');
      expect(await each.get('/v1/members')).toHaveLength(2);
      expect(each.output.stderr).toBe('');
    }
  }
  return { member, expectUnharmed };
}

test("a member's port is not taken from it", async () => {
  const { member, expectUnharmed } = await startPair();
  const { code, stderr } = await startNode([cli, '--port', `${member.port}`]).ended;
  expect(stderr).toMatch(new RegExp(`^uncorded: .*${member.address}.*in use.*\n$`));
  expect(code).toBe(1);
  await expectUnharmed();
});

test('bad bodies are refused with their cause', async () => {
  const { member, expectUnharmed } = await startPair();
  const headers = { 'content-type': 'application/json' };
  for (const [body, code] of [
    ['{"a":', 'MALFORMED_JSON'],
    ['{"a":1e999}', 'INVALID_VALUE'],
    ['['.repeat(100_000), 'VALUE_TOO_DEEP'],
    [JSON.stringify('x'.repeat(17 * 2 ** 20)), 'VALUE_TOO_LARGE'],
    [' '.repeat(33 * 2 ** 20), 'BODY_TOO_LARGE'],
  ]) {
    const response = await member.call('/v1/maps/m/k', { method: 'PUT', headers, body });
    expect(await response.json()).toMatchObject({ code });
  }
  await expectUnharmed();
});

test('a key may fill its limit with characters that need escaping, but not pass it', async () => {
  const member = await startMember();
  const path = `/v1/maps/m/${encodeURIComponent('é'.repeat(4096))}`;
  expect((await member.put(path, 1)).status).toBe(204);
  expect(await (await member.put(`${path}x`, 1)).json()).toMatchObject({ code: 'KEY_TOO_LARGE' });
});

test('garbage on the UDP port is dropped and counted', async () => {
  const { member, expectUnharmed } = await startPair();
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void socket.close());
  const garbage = ['hello', 'GET / HTTP/1.1\r\n\r\n', 'x'.repeat(1000)];
  for (const text of garbage) socket.send(text, member.port, '127.0.0.1');
  await expect
    .poll(async () => (await member.get('/v1/stats')).swim.dropped.malformed)
    .toBe(garbage.length);
  await expectUnharmed();
});

test('garbage on a link closes it, and is counted', async () => {
  const { member, expectUnharmed } = await startPair();
  const endpoint = await httpLinks({ host: '127.0.0.1', port: 0 }).listen(() => {});
  onTestFinished(() => endpoint.close());
  const link = await endpoint.dial(member.address, AbortSignal.timeout(30_000));
  link.write('this is no hello'.repeat(100));
  await new Promise((resolve) => link.on('error', resolve).on('end', resolve).resume());
  await expect.poll(async () => (await member.get('/v1/stats')).links.malformed).toBe(1);

  const socket = connect(member.port, '127.0.0.1');
  socket.write('nor is this HTTP\r\n\r\n');
  expect((await socket.toArray()).join('')).toMatch(/^HTTP\/1.1 400/);
  await expectUnharmed();
});
