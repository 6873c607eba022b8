import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startNode } from '../support/processes.js';

test("a container's first process closes its member on SIGTERM, and ends", async () => {
  const source = `import { createServer } from 'uncorded';
    const db = createServer({ host: '127.0.0.1', port: 0 });
    await db.ready;
    setInterval(() => {}, 1000);
    console.log('serving as', process.pid);`;
  const program = startNode(['--input-type=module', '--eval', source], {
    under: ['unshare', '--pid', '--fork', '--kill-child'],
  });
  await program.printed(/serving as 1\n/);
  const child = readFileSync(`/proc/${program.pid}/task/${program.pid}/children`, 'utf8');
  process.kill(Number(child), 'SIGTERM');
  expect(await program.ended).toMatchObject({
    code: 143,
    stdout: expect.stringContaining('"outcome"'),
  });
});
