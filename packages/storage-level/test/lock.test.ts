import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';
import { emptyFolder } from './folders.js';

/** Runs a program that can load the folder here, in a new thread or in a new process. */
async function outcomesOf(path, steps) {
  const program = `
    const { execFileSync } = require('node:child_process');
    const { once } = require('node:events');
    const { Worker } = require('node:worker_threads');
    const path = ${JSON.stringify(path)};

    function load(path) {
      const storage = require('@uncorded/storage-level').levelStorage({ path });
      globalThis.storage = storage;
      return storage.load().then(() => 'loaded', (error) => error.code);
    }
    function inProcess() {
      const source = \`(\${load})(process.argv[1]).then(console.log)\`;
      return execFileSync(process.execPath, ['-e', source, path], { encoding: 'utf8' }).trim();
    }
    const threads = [];
    async function startThread() {
      const source = \`
        const { parentPort } = require('node:worker_threads');
        require('@uncorded/storage-level');
        parentPort.on('message', async (path) => parentPort.postMessage(await (\${load})(path)));
        parentPort.postMessage('started');\`;
      const thread = new Worker(source, { eval: true });
      threads.push(thread);
      await once(thread, 'message');
      return async (path) => {
        thread.postMessage(path);
        return (await once(thread, 'message'))[0];
      };
    }
    const inThread = async (path) => (await startThread())(path);
    const endThreads = () => Promise.all(threads.map((thread) => thread.terminate()));

    (async () => {
      console.log(JSON.stringify(await (async () => { ${steps} })()));
      await endThreads();
    })();`;
  const result = await runProgram(program, { cwd: 'packages/storage-level', type: 'commonjs' });
  expect(result).toMatchObject({ code: 0 });
  return JSON.parse(result.stdout);
}

const LOCKED = 'DATA_DIR_LOCKED';

test('a thread that is refused, under any name, leaves the folder locked', async () => {
  const path = emptyFolder();
  const alias = join(emptyFolder(), 'alias');
  fs.symlinkSync(path, alias);
  const steps = `return [
    await load(path), await inThread(path), await inThread(${JSON.stringify(alias)}), inProcess(),
  ];`;
  expect(await outcomesOf(path, steps)).toEqual(['loaded', LOCKED, LOCKED, LOCKED]);
});

test('a process that copies its own folder keeps it locked', async () => {
  const steps = `
    const outcome = await load(path);
    await require('node:fs/promises').cp(path, ${JSON.stringify(emptyFolder())}, { recursive: true });
    return [outcome, inProcess()];`;
  expect(await outcomesOf(emptyFolder(), steps)).toEqual(['loaded', LOCKED]);
});

test("a thread's folder stays locked until the thread ends, even without a close", async () => {
  const steps = `
    const outcomes = [await inThread(path), await load(path), inProcess()];
    await endThreads();
    return [...outcomes, await load(path)];`;
  expect(await outcomesOf(emptyFolder(), steps)).toEqual(['loaded', LOCKED, LOCKED, 'loaded']);
});

test('of threads that start together exactly one gets the folder, and it stays locked', async () => {
  const steps = `
    const loaders = await Promise.all([1, 2, 3, 4].map(startThread));
    const outcomes = await Promise.all(loaders.map((loadThere) => loadThere(path)));
    return [...outcomes.sort(), inProcess()];`;
  expect(await outcomesOf(emptyFolder(), steps)).toEqual([
    LOCKED,
    LOCKED,
    LOCKED,
    'loaded',
    LOCKED,
  ]);
});

test('a thread with its own copy of LevelDB is refused too', async () => {
  const copy = join(emptyFolder(), 'copy.node');
  const steps = `
    const outcome = await load(path);
    const native = Object.keys(require.cache).find((file) => file.endsWith('.node'));
    require('node:fs').copyFileSync(native, ${JSON.stringify(copy)});
    const source = \`
      const { parentPort, workerData } = require('node:worker_threads');
      const { dlopen } = process;
      process.dlopen = (module) => dlopen(module, workerData.copy);
      (\${load})(workerData.path).then((outcome) => parentPort.postMessage(outcome));\`;
    const workerData = { path, copy: ${JSON.stringify(copy)} };
    const [inCopy] = await once(new Worker(source, { eval: true, workerData }), 'message');
    return [outcome, inCopy, inProcess()];`;
  expect(await outcomesOf(emptyFolder(), steps)).toEqual(['loaded', LOCKED, LOCKED]);
});
