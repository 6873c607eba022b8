import { PollingDiscovery } from '@uncorded/discovery';
import { expect, test } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';
import { listen } from './listen.js';

const fail = () => Promise.reject(new Error('down'));

/** Gives the replies in turn. `tick` runs the one timer that is set, and gives its delay. */
function polling(replies, options = {}) {
  const timers = new Set();
  const signals = [];
  const clock = {
    after(delayMs, callback) {
      const timer = { delayMs, callback, cancel: () => timers.delete(timer) };
      timers.add(timer);
      return timer;
    },
  };
  function poll(signal) {
    const reply = replies[signals.push(signal) - 1];
    return typeof reply === 'function' ? reply() : reply;
  }
  async function tick() {
    expect(timers.size).toBe(1);
    const [timer] = timers;
    timer.cancel();
    timer.callback();
    await new Promise(setImmediate);
    return timer.delayMs;
  }
  const discovery = new PollingDiscovery({ poll, clock, random: () => 0.5, ...options });
  return { discovery, timers, signals, tick };
}

test('each poll emits its differences, then answers', async () => {
  const { discovery, tick } = polling([['a', 'b', 'a'], ['b', 'c'], []]);
  const { events } = listen(discovery);
  discovery.on('answer', () => events.push('answer'));
  expect([events, discovery.hasAnswered]).toEqual([[], false]);
  for (let i = 0; i < 3; i++) await tick();
  expect(events.join(' ')).toBe('+a +b answer +c -a answer -b -c answer');
  expect(discovery.hasAnswered).toBe(true);
});

test('failures keep the list and back off to a ceiling, with nobody listening for them', async () => {
  const { discovery, tick } = polling([['a'], fail, fail, fail, fail, ['a'], ['a']]);
  discovery.on('peer-added', () => {});
  const delays = [];
  for (let i = 0; i < 7; i++) {
    delays.push(await tick());
    expect(discovery.peers()).toEqual(['a']);
  }
  expect(delays).toEqual([0, 5_000, 10_000, 20_000, 30_000, 30_000, 5_000]);
});

test.each([
  [0, 4_000, 8_000],
  [0.99999, 6_000, 12_000],
])('a draw of %s jitters the waits to %i and %i ms', async (draw, ...delays) => {
  const { discovery, tick } = polling([[], fail, []], { random: () => draw });
  listen(discovery);
  await tick();
  expect([await tick(), await tick()]).toEqual(delays);
});

test.each([
  [() => Promise.reject('text'), 'DISCOVERY_FAILED'],
  [undefined, 'INVALID_ANSWER'],
  [[1], 'INVALID_ANSWER'],
  [Array(10_001).fill('a'), 'INVALID_ANSWER'],
])('bad reply %# is an error, not an answer', async (reply, code) => {
  const { discovery, tick } = polling([reply], { errorFields: () => ({ zone: 'z' }) });
  const outcome = listen(discovery).next();
  await tick();
  expect(await outcome).toMatchObject({ code, zone: 'z' });
  expect(discovery.hasAnswered).toBe(false);
});

test('a poll that hangs is aborted, and its late reply is dropped', async () => {
  let reply;
  const hang = () => new Promise((resolve) => (reply = resolve));
  const { discovery, tick, signals } = polling([hang, ['b']]);
  const { events, next } = listen(discovery);
  const outcome = next();
  await tick();
  expect(await tick()).toBe(15_000);
  expect([(await outcome).code, signals[0].aborted]).toEqual(['DISCOVERY_TIMEOUT', true]);
  reply(['late']);
  await tick();
  expect(events).toEqual(['+b']);
});

test('it polls only while peer-added has a listener, and starts afresh', async () => {
  const { discovery, tick, timers, signals } = polling([['a'], () => new Promise(() => {}), ['a']]);
  discovery.on('error', () => {});
  expect(timers.size).toBe(0);
  listen(discovery);
  await tick();
  await tick();
  discovery.removeAllListeners();
  expect([timers.size, signals[1].aborted, discovery.hasAnswered]).toEqual([0, true, false]);
  const { events } = listen(discovery);
  await tick();
  expect(events).toEqual(['+a']);
});

test('a listener that leaves in the middle of an answer ends the polling', async () => {
  const { discovery, tick, timers } = polling([['a', 'b']]);
  discovery.once('peer-added', () => {});
  await tick();
  expect([timers.size, discovery.peers(), discovery.hasAnswered]).toEqual([0, [], false]);
});

test('a program that only listens hears the first answer, and then ends', async () => {
  const program = `import { staticDiscovery } from '@uncorded/discovery';
    staticDiscovery(['127.0.0.2']).on('peer-added', console.log);
    console.log(process.getActiveResourcesInfo().includes('Timeout'));`;
  expect(await runProgram(program, { cwd: 'packages/discovery' })).toMatchObject({
    code: 0,
    stdout: 'true\nhttp://127.0.0.2:8199\n',
  });
});
