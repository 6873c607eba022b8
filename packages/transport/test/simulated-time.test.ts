import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';

function simulate() {
  const network = new SimulatedNetwork({ seed: 1 });
  const host = network.host();
  return { network, host, clock: host.clock, log: [] };
}

test('timers run in order, soon at the same instant, and none in under 1 ms', async () => {
  const { network, clock, log } = simulate();
  const note = (name) => () => log.push(`${name} ${clock.monotonic()}`);
  clock.after(5, note('first'));
  clock.after(5, note('second'));
  clock.after(3, note('cancelled')).cancel();
  clock.after(2, () => clock.soon(note('soon')));
  clock.after(0, note('zero'));
  await network.run(10);
  expect(log).toEqual(['zero 1', 'soon 2', 'first 5', 'second 5']);
  expect(network.elapsedMs).toBe(10);
});

test('promises and ticks settle before the next event, however deep', async () => {
  const { network, clock, log } = simulate();
  for (let event = 0; event < 2000; event++) {
    clock.after(1, async () => {
      for (let depth = 0; depth < 20 - (event % 20); depth++) await new Promise(process.nextTick);
      log.push(event);
    });
  }
  await network.run(1);
  expect(log).toEqual([...Array(2000).keys()]);
});

test('an exception in a timer or a receiver rejects the run', async () => {
  const { network, host, clock } = simulate();
  clock.after(1, () => JSON.parse('{'));
  await expect(network.run(10)).rejects.toThrow(SyntaxError);
  const endpoint = await host.datagram.bind(() => JSON.parse('{'));
  endpoint.send(Buffer.of(1), host.address);
  await expect(network.run(10)).rejects.toThrow(SyntaxError);
});

test('until and settle stop at once, or name the seed at their limit', async () => {
  const { network, clock, log } = simulate();
  clock.after(40, () => log.push('done'));
  await network.run(10);
  expect(await network.until(() => log.length > 0)).toBe(30);
  expect(await network.settle(new Promise((done) => clock.after(5, () => done('x'))))).toBe('x');
  expect(network.elapsedMs).toBe(45);
  await expect(network.settle(Promise.reject(new Error('no')))).rejects.toThrow('no');
  await expect(network.until(() => false, 100)).rejects.toThrow('seed 1');
});

test('two runs at once, and an endless chain of soon, are reported', async () => {
  const { network, clock } = simulate();
  const spin = () => clock.soon(spin);
  spin();
  const first = network.run(1);
  await expect(network.run(1)).rejects.toMatchObject({ code: 'SIMULATION_RUNNING' });
  await expect(first).rejects.toMatchObject({ code: 'SIMULATION_STUCK' });
});

test('a clock offset moves wall time only', () => {
  const { host, clock } = simulate();
  const before = clock.now();
  host.setClockOffset(-500);
  expect([clock.now() - before, clock.monotonic()]).toEqual([-500, 0]);
});

test('a paused host runs late, timers first, and can still cancel one', async () => {
  const { network, host, clock, log } = simulate();
  await host.datagram.bind(() => log.push(`datagram ${network.elapsedMs}`));
  (await network.host().datagram.bind(() => {})).send(Buffer.of(1), host.address);
  const doomed = clock.after(60, () => log.push('cancelled'));
  clock.after(50, () => {
    log.push(`timer ${network.elapsedMs}`);
    doomed.cancel();
  });
  network.pause(host, 70);
  network.pause(host, 100);
  await network.run(200);
  expect(log).toEqual(['timer 100', 'datagram 100']);
});
