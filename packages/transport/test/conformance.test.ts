import { Duplex, PassThrough } from 'node:stream';
import { datagramChecks, linkChecks } from '@uncorded/transport/conformance';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';

/** Runs a kit on simulated transports, each changed by `alter`. Returns the checks that fail. */
async function failures(kit, kind, alter = (transport) => transport, conditions = {}) {
  const network = new SimulatedNetwork({ seed: 1, ...conditions });
  const { clock } = network.host();
  const failed = [];
  for (const { name, run } of kit(() => alter(network.host()[kind]), { clock, timeoutMs: 3000 })) {
    await network.settle(run()).catch(() => failed.push(name));
  }
  return failed;
}

test('simulated datagrams pass the kit, even when lost and repeated', async () => {
  expect(await failures(datagramChecks, 'datagram')).toEqual([]);
  const lossy = { loss: 0.3, duplication: 0.3 };
  expect(await failures(datagramChecks, 'datagram', undefined, lossy)).toEqual([]);
});

test('simulated links pass the kit', async () => {
  expect(await failures(linkChecks, 'link')).toEqual([]);
});

const withEndpoint = (open, change) => (transport) => ({
  async [open](callback) {
    const endpoint = await transport[open](callback);
    return { ...endpoint, ...change(endpoint) };
  },
});
const withSend = (send) => withEndpoint('bind', (real) => ({ send: send.bind(null, real) }));
const withDial = (dial) => withEndpoint('listen', (real) => ({ dial: dial.bind(null, real) }));
const withReceive = (wrap) => (transport) => ({ bind: (receive) => transport.bind(wrap(receive)) });
const withAccepted = (wrap) => (transport) => ({
  listen: (accept) => transport.listen((link, from) => accept(wrap(link), from)),
});
const closesOnce = (real) => {
  let calls = 0;
  return { close: () => (calls++ ? Promise.reject(new Error('closed')) : real.close()) };
};
const neverCloses = () => ({ close: async () => {} });

test.each([
  [
    'a sender may reuse',
    withSend((real, bytes, to) => {
      if (bytes.length <= 1400) queueMicrotask(() => real.send(bytes, to));
    }),
  ],
  ['over the limit', withSend((real, bytes, to) => real.send(bytes.subarray(0, 1400), to))],
  ['up to the limit', withEndpoint('bind', () => ({ maxDatagramBytes: 1500 }))],
  [
    'nonsense address',
    withSend((real, bytes, to) => real.send(bytes, new URL(`udp://${to}`).host)),
  ],
  ['answered at `from`', withReceive((receive) => (bytes) => receive(bytes, 'somewhere'))],
  [
    'a receiver owns',
    withReceive((receive) => {
      const shared = Buffer.alloc(1400);
      return (bytes, from) => receive(shared.subarray(0, bytes.copy(shared)), from);
    }),
  ],
  ['a send after close', withEndpoint('bind', neverCloses)],
  ['sending to nobody', withEndpoint('bind', neverCloses)],
  ['called twice', withEndpoint('bind', closesOnce)],
])('the datagram check "%s" catches a transport that breaks it', async (name, alter) => {
  expect(await failures(datagramChecks, 'datagram', alter)).toContainEqual(
    expect.stringContaining(name),
  );
});

test.each([
  ['a late reader', withAccepted((link) => link.resume())],
  [
    'holds the writer back',
    withAccepted((link) => {
      const unbounded = new PassThrough();
      link.on('data', (chunk) => unbounded.write(chunk));
      return Duplex.from({ readable: unbounded, writable: link });
    }),
  ],
  [
    'in order',
    withDial(async (real, to, signal) => {
      const link = await real.dial(to, signal);
      const write = link.write.bind(link);
      link.write = (bytes, done) => {
        if (bytes.length !== 7) return write(bytes, done);
        queueMicrotask(() => write(bytes, done));
        return true;
      };
      return link;
    }),
  ],
  ['destroy closes', withAccepted((link) => Object.assign(link, { allowHalfOpen: true }))],
  [
    'ECONNREFUSED',
    withDial((real, to, signal) =>
      real.dial(to, signal).catch(() => Promise.reject(new Error('failed'))),
    ),
  ],
  ['already aborted', withDial((real, to) => real.dial(to, new AbortController().signal))],
  [
    'abort during',
    withDial(async (real, to, signal) => {
      signal.throwIfAborted();
      return real.dial(to, new AbortController().signal);
    }),
  ],
  [
    'abort after',
    withDial(async (real, to, signal) => {
      const link = await real.dial(to, signal);
      signal.addEventListener('abort', () => link.destroy());
      return link;
    }),
  ],
  ['closes its links', withEndpoint('listen', neverCloses)],
  ['called twice', withEndpoint('listen', closesOnce)],
])('the link check "%s" catches a transport that breaks it', async (name, alter) => {
  expect(await failures(linkChecks, 'link', alter)).toContainEqual(expect.stringContaining(name));
});
