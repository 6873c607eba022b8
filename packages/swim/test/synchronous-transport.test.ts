import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';
import { allAlive, start } from './cluster.js';

/** The simplest transport that passes the conformance kit: `send` calls the receiver. */
async function startMembers(count: number) {
  const network = new SimulatedNetwork({ seed: 1 });
  const receivers = new Map();
  const members = [];
  while (members.length < count) {
    const { address } = network.host();
    const bind = async (receive) => {
      receivers.set(address, receive);
      const send = (bytes, to) => receivers.get(to)?.(Uint8Array.from(bytes), address);
      return { address, maxDatagramBytes: 1400, send, close: async () => {} };
    };
    members.push(await start(network, { address, transport: { bind } }));
  }
  return { network, members };
}

test('over a transport that delivers within send, joins, probes and leaves take one try', async () => {
  const { network, members } = await startMembers(4);
  const [a, ...others] = members;
  for (const { swim } of others) await network.settle(swim.join(a.address), 10);
  await network.run(30_000);
  expect(allAlive(members)).toBe(true);
  for (const { swim } of members) {
    expect(swim.stats()).toMatchObject({ relayed: 0, sendErrors: 0, probesFailed: 0 });
  }
  await network.settle(a.swim.leave(), 10);
});
