import { expect, test } from 'vitest';
import { Child } from '../src/harness/child.js';
import { count } from '../src/harness/figure.js';
import { debianProgram } from '../src/harness/program.js';
import { runBenchmarks } from '../src/harness/run.js';
import { never } from '../src/harness/table.js';

function benchmark(name, { failures = 0, ...fields } = {}) {
  const rows = [{ work: 'failures', ours: count(failures), target: never }];
  const run = async () => ({ subject: name, peerName: 'Peer', rows });
  return { name, summary: `about ${name}`, isDefault: true, programs: [], run, ...fields };
}

async function run(registry, names = []) {
  const lines = [];
  const print = (text) => lines.push(text);
  const code = await runBenchmarks(registry, names, { result: print, note: print });
  const text = lines.join('\n');
  return { code, text, ran: [...text.matchAll(/^## (.*)/gm)].map(([, name]) => name) };
}

const registry = [benchmark('quick'), benchmark('slow', { isDefault: false, failures: 1 })];

test('no name runs the default set', async () => {
  expect(await run(registry)).toMatchObject({ code: 0, ran: ['quick'] });
});

test('a name runs that benchmark, and a missed target fails the command', async () => {
  expect(await run(registry, ['slow'])).toMatchObject({ code: 1, ran: ['slow'] });
});

test('an unknown name runs nothing, and lists the benchmarks', async () => {
  const { text, ...result } = await run(registry, ['quick', 'typo']);
  expect(result).toEqual({ code: 2, ran: [] });
  expect(text).toMatch(/"typo".*quick.*about quick.*slow.*about slow/s);
});

test('a missing peer is named with how to get it, and one that is there with its version', async () => {
  const { text, ...result } = await run([
    benchmark('a', { programs: [debianProgram('its-package', ['no-such-peer', '-v'])] }),
    benchmark('b', { programs: [debianProgram('nodejs', [process.execPath, '-v'])] }),
  ]);
  expect(result).toEqual({ code: 1, ran: ['b'] });
  expect(text).toContain('no-such-peer is missing. Get it: apt-get install its-package');
  expect(text).toContain(`${process.execPath}: ${process.version}`);
});

test('a benchmark that fails leaves no process behind, not even a stopped one', async () => {
  const child = new Child([process.execPath, '-e', 'console.log("up"); process.stdin.resume()']);
  await child.line(/^up$/);
  child.signal('SIGSTOP');
  const broken = benchmark('broken', { run: () => Promise.reject(new Error('no good')) });
  const { text, ...result } = await run([broken, benchmark('next')]);
  expect(result).toEqual({ code: 1, ran: ['next'] });
  expect(text).toContain('broken failed: Error: no good');
  expect(() => process.kill(child.pid, 0)).toThrow('ESRCH');
});

test('waiting on a process that has ended fails with its last words', async () => {
  const child = new Child([process.execPath, '-e', 'console.error("port " + "in use")']);
  await expect(child.line(/listening/)).rejects.toThrow(/the process ended.*port in use/s);
});
