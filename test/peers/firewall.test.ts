import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';
import { cli, clientOf } from '../support/processes.js';

test('a new member whose seed is behind a firewall is not ready until it has the data', async () => {
  const network = createNetwork();
  const [old, fresh] = [network.addHost(), network.addHost()];
  const seed = await old.startMember(['--allow', fresh.ip]);
  await seed.put('/v1/maps/m/key', 'value');
  old.block();

  const flags = ['--host', fresh.ip, '--allow', fresh.ip, '--join', `${old.ip},${fresh.ip}`];
  const member = fresh.startNode([cli, 'serve', ...flags, '--limits', 'helloTimeoutMs=1s']);
  await member.printed(/"seeds":\["192\.0\.2\.1:8199"\].*waiting for seeds/);
  const { call, get } = clientOf(`${fresh.ip}:8199`, fresh.fetch);
  expect((await call('/readyz')).status).toBe(503);
  expect((await call('/v1/maps/m/key')).status).toBe(503);

  old.unblock();
  await member.printed(/"serving"/);
  expect(await get('/v1/maps/m/key')).toBe('value');
}, 60_000);
