import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';

async function start(network, address) {
  const host = network.host(address);
  const log = [];
  const watch = (link) =>
    link.on('data', (bytes) => log.push(`link ${bytes}`)).on('close', () => log.push('close'));
  const datagrams = await host.datagram.bind((bytes) => log.push(`datagram ${bytes}`));
  const links = await host.link.listen(watch);
  return {
    ...host,
    log,
    send: (text, to) => datagrams.send(Buffer.from(text), to.address),
    dial: (to, signal = new AbortController().signal) => links.dial(to.address, signal).then(watch),
  };
}

async function simulate(options) {
  const network = new SimulatedNetwork({ seed: 1, ...options });
  const [a, b] = [await start(network), await start(network)];
  return { network, a, b, link: await network.settle(a.dial(b)) };
}

test('a seed replays loss, duplication and order exactly', async () => {
  const transcript = async (seed) => {
    const { network, a, b, link } = await simulate({ seed, loss: 0.2, duplication: 0.1 });
    for (let index = 0; index < 1000; index++) {
      a.send(`${index}`, b);
      link.write(`${a.random.fraction()}`);
    }
    await network.run(100);
    return b.log;
  };
  const log = await transcript(1);
  expect(await transcript(1)).toEqual(log);
  expect(await transcript(2)).not.toEqual(log);
  const datagrams = log.filter((line) => line.startsWith('datagram'));
  expect(new Set(datagrams).size / 1000).toBeCloseTo(0.8, 1);
  expect(datagrams.length / new Set(datagrams).size).toBeCloseTo(1.1, 1);
});

test('a cut is one way: datagrams vanish, and link bytes wait', async () => {
  const { network, a, b, link } = await simulate();
  network.cut(a, b);
  a.send('lost', b);
  b.send('back', a);
  link.write('late');
  await network.run(1000);
  expect([a.log, b.log]).toEqual([['datagram back'], []]);
  network.heal(a, b);
  await network.run(10);
  expect(b.log).toEqual(['link late']);
  expect(a.traffic).toEqual({ datagramsSent: 1, datagramBytesSent: 4, linkBytesSent: 4 });
});

test('a cut can spare links', async () => {
  const { network, a, b, link } = await simulate();
  network.cut(a, b, { only: 'datagrams' });
  a.send('lost', b);
  link.write('kept');
  await network.run(10);
  expect(b.log).toEqual(['link kept']);
});

test('a dial across a partition hangs until it is aborted or healed', async () => {
  const { network, a, b } = await simulate();
  network.partition([a], [b]);
  const controller = new AbortController();
  a.clock.after(500, () => controller.abort(new Error('gave up')));
  const patient = b.dial(a);
  await expect(network.settle(a.dial(b, controller.signal))).rejects.toThrow('gave up');
  await expect(network.settle(patient, 1000)).rejects.toMatchObject({ code: 'TIMEOUT' });
  network.heal(a);
  expect((await network.settle(patient)).writable).toBe(true);
});

test('a paused host can be dialled, holds a writer back, and then gets everything', async () => {
  const { network, a, b } = await simulate();
  network.pause(b, 1000);
  const link = await network.settle(a.dial(b), 10);
  link.end('x'.repeat(1_000_000));
  await network.run(900);
  expect([b.log, link.writableLength]).toEqual([[], 1_000_000]);
  await network.until(() => b.log.includes('close'));
  expect(b.log.join('').replace(/[^x]/g, '')).toHaveLength(1_000_000);
});

test('a crashed host falls silent, and a new run can take its address', async () => {
  const { network, a, b } = await simulate();
  b.clock.after(1, () => b.log.push('timer'));
  network.crash(b);
  b.send('ghost', a);
  await network.run(100);
  expect(a.log).toEqual(['close']);
  await expect(network.settle(a.dial(b))).rejects.toMatchObject({ code: 'ECONNREFUSED' });

  const again = await start(network, b.address);
  a.send('hello', b);
  await network.run(10);
  expect([b.log, again.log]).toEqual([[], ['datagram hello']]);
  expect(again.random.bytes(16)).not.toEqual(b.random.bytes(16));
});

test('a reset closes both ends and loses what was on its way', async () => {
  const { network, a, b, link } = await simulate();
  link.write('lost');
  network.resetLinks(b, a);
  await network.run(10);
  expect([a.log, b.log, link.errored.code]).toEqual([['close'], ['close'], 'ECONNRESET']);
});

test('impossible conditions are refused', () => {
  expect(() => new SimulatedNetwork({ seed: 1, loss: 10 })).toThrow('loss must be');
  expect(() => new SimulatedNetwork({ seed: 1, delayMs: [3, 1] })).toThrow('delayMs');
});
