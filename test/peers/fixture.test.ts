import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';

const SERVER = `require('node:http')
  .createServer((_, response) => response.end('hello'))
  .listen(80, () => console.log('listening'));`;

test('a host refuses one address and serves another, and its namespace goes afterwards', async () => {
  let path: string;
  // Registered first, so it runs last.
  onTestFinished(() => expect(existsSync(path)).toBe(false));
  const network = createNetwork();
  const [server, welcome, unwelcome] = [1, 2, 3].map(() => network.addHost());
  path = `/run/netns/${server.run('ip netns identify').trim()}`;
  expect(existsSync(path)).toBe(true);
  await server.startNode(['--eval', SERVER]).printed(/listening/);
  const textAt = async (host) => (await host.fetch(`http://${server.ip}/`)).text();

  server.block({ from: unwelcome, refuse: true });
  expect(await textAt(welcome)).toBe('hello');
  await expect(textAt(unwelcome)).rejects.toThrow('ECONNREFUSED');
  network.heal();
  expect(await textAt(unwelcome)).toBe('hello');
});
