import { EventEmitter } from 'node:events';
import { createServer } from '@uncorded/node';
import { expect, test } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';

test.each([
  ['alone', undefined],
  ['with a discovery that fails', new EventEmitter()],
])('a custom logger always gets fields and a message: %s', async (_, discovery) => {
  const shapes = new Set();
  const note = (...args) => shapes.add(args.map((it) => (it === null ? it : typeof it)).join());
  const log = { debug: note, info: note, warn: note, error: note };
  const db = createServer({ host: '127.0.0.1', port: 0, log, discovery });
  discovery?.emit('peer-added', 'no address');
  for (const error of [new Error('It failed.'), 'It failed.', null])
    discovery?.emit('error', error);
  if (!discovery) await db.ready;
  await db.close();
  expect([...shapes]).toEqual(['object,string']);
});

test('a logger whose methods reject does not end the process', async () => {
  const program = `import { createServer } from 'uncorded';
    const fail = async () => Promise.reject(new Error('The log service is down.'));
    const log = { info: fail, warn: fail, error: fail };
    const db = createServer({ host: '127.0.0.1', port: 0, log });
    await db.ready;
    await db.close();`;
  expect(await runProgram(program)).toMatchObject({ code: 0, stderr: '' });
});
