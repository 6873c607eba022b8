import { datagramChecks, linkChecks } from '@uncorded/transport/conformance';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { httpLinks } from '@uncorded/transport-http';
import { udp } from '@uncorded/transport-udp';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { secured } from './wrappers.js';

function passesTheKit(create) {
  const checks = [...datagramChecks(() => create().datagram), ...linkChecks(() => create().link)];
  test.each(checks)('$name', async ({ run }) => {
    await expect(run()).resolves.toBeUndefined();
  });
}

describe('over UDP and HTTP', () => {
  const at = { host: '127.0.0.1', port: 0 };
  passesTheKit(() => secured({ datagram: udp(at), link: httpLinks(at) }));
});

describe('over a transport with no sockets', () => {
  // TLS waits on the real event loop, so the simulated network is kept moving beside it.
  const network = new SimulatedNetwork({ seed: 1 });
  let isRunning = true;
  let running: Promise<void>;
  beforeAll(() => {
    running = (async () => {
      while (isRunning) {
        await network.run(5);
        await new Promise(setImmediate);
      }
    })();
  });
  afterAll(() => {
    isRunning = false;
    return running;
  });
  passesTheKit(() => {
    const { datagram, link } = network.host();
    return secured({ datagram, link });
  });
});
