import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';
import { root } from '../../../test/support/workspace.js';

test("the manual's recipe for stopping closes the member and exits, with a WebSocket open", async () => {
  const page = readFileSync(join(root, 'docs/deploying.md'), 'utf8');
  const [, recipe] = /## Stopping.*?```ts\n(.*?)```/s.exec(page);
  const source = `
    import { once } from 'node:events';
    import { createServer as createHttpServer } from 'node:http';
    import { createServer } from '@uncorded/node';
    import { Server } from 'socket.io';
    import { io } from 'socket.io-client';
    const db = createServer({ host: '127.0.0.1', port: 0 });
    const server = createHttpServer().listen(0, '127.0.0.1');
    new Server(server);
    await Promise.all([db.ready, once(server, 'listening')]);
    ${recipe}
    io('http://127.0.0.1:' + server.address().port, { transports: ['websocket'] })
      .on('connect', () => console.log('connected'));`;
  const program = startNode(['--input-type=module', '--eval', source], {
    cwd: 'packages/integrations',
  });
  await program.printed(/^connected/m);
  expect(await program.kill('SIGTERM')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/retiring.*"outcome"/s),
  });
});
