import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';

function createHosts(count) {
  const network = createNetwork();
  return Array.from({ length: count }, () => network.addHost());
}

const namesSeenBy = async (member) =>
  (await member.get('/v1/members')).map(({ name }) => name).sort();

/** It becomes ready by its timeout, since no peer lets it in. */
const startStranger = (host, seed, env = {}) =>
  host.startMember(['--name', 'stranger', '--join', seed.address, '--ready-timeout', '1s'], env);

test.each(['0.0.0.0', '::'])(
  'a seed on %s admits what it allows and refuses the rest, and both sides say why',
  async (wildcard) => {
    const hosts = createHosts(3);
    const flags = ['--host', wildcard, '--name', 'seed', '--allow', `${hosts[1].ip}/32`];
    const seed = await hosts[0].startMember(flags);
    await seed.put('/v1/maps/m/key', 'value');
    const [friend, stranger] = await Promise.all([
      hosts[1].startMember(['--name', 'friend', '--join', seed.address]),
      startStranger(hosts[2], seed),
    ]);
    expect(await friend.get('/v1/maps/m/key')).toBe('value');

    await seed.printed(/"host":"192\.0\.2\.3","code":"NOT_ADMITTED".*secret.*allow/);
    await stranger.printed(/"address":"192\.0\.2\.1:8199","code":"NOT_ADMITTED".*secret.*allow/);
    expect(await stranger.get('/v1/maps/m/key')).toBeUndefined();
    expect(await namesSeenBy(stranger)).toEqual(['stranger']);
    expect(await namesSeenBy(seed)).toEqual(['friend', 'seed']);
  },
);

test('with a secret, the secret alone decides', async () => {
  const hosts = createHosts(3);
  const env = { UNCORDED_SECRET: 's'.repeat(43) };
  const seed = await hosts[0].startMember(['--name', 'seed', '--allow', hosts[2].ip], env);
  await seed.put('/v1/maps/m/key', 'value');
  const [friend, stranger] = await Promise.all([
    hosts[1].startMember(['--name', 'friend', '--join', seed.address], env),
    startStranger(hosts[2], seed),
  ]);
  expect(await friend.get('/v1/maps/m/key')).toBe('value');
  expect(await stranger.get('/v1/maps/m/key')).toBeUndefined();
  expect(await namesSeenBy(seed)).toEqual(['friend', 'seed']);
});

test("the original's stream is refused to a stranger, and served to a host that is allowed", async () => {
  const hosts = createHosts(3);
  const run = (host, program) => host.startNode(['--input-type=commonjs', '--eval', program]);
  const seed = run(
    hosts[0],
    `require('uncorded').createServer({ allow: ['${hosts[1].ip}'] }).createSet('codes').add({ user: 'ann' })`,
  );
  await seed.printed(/"ready"/);
  const url = `http://${hosts[0].ip}:8199/sets/codes`;
  const refusal = await hosts[2].fetch(url);
  expect([refusal.status, await refusal.text()]).toEqual([403, '']);

  const program = `require('node:http').get('${url}', (it) => it.pipe(process.stdout))`;
  await run(hosts[1], program).printed(/"user":"ann"/);
});

test('with no token, even a member with a secret serves its API only to loopback and `allow`', async () => {
  const [own, allowed, peer] = createHosts(3);
  const env = { UNCORDED_SECRET: 's'.repeat(43) };
  const seed = await own.startMember(['--host', '0.0.0.0', '--allow', allowed.ip], env);
  await peer.startMember(['--join', seed.address], env);
  const url = `http://${seed.address}`;
  expect((await own.fetch('http://127.0.0.1:8199/v1/export')).status).toBe(200);
  expect((await allowed.fetch(`${url}/v1/export`)).status).toBe(200);
  const refusal = await peer.fetch(`${url}/v1/export`);
  expect([refusal.status, await refusal.text()]).toEqual([
    403,
    expect.stringMatching(/token.*allow/),
  ]);
  expect((await peer.fetch(`${url}/cluster/leave`, { method: 'POST' })).status).toBe(403);
  for (const path of ['/readyz', '/metrics'])
    expect((await peer.fetch(url + path)).status).toBe(200);
});
