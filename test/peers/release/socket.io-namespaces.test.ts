import { expect, test } from 'vitest';
import { startCluster } from '../../support/versions.js';

test('a namespace that has just been made finds the sockets of a released member, and is found', async () => {
  const members = await startCluster(['released', 'released', 'current']);
  const [host, , newcomer] = members;
  const startServer = async (db) => {
    const server = load('node:http').createServer().listen(0, '127.0.0.1');
    await load('node:events').once(server, 'listening');
    const adapter = load('uncorded/socket.io').createAdapter(db);
    globalThis.io = new (load('socket.io').Server)(server, { adapter });
    globalThis.connect = async (name) => {
      io.of('/team').on('which', (answer) => answer(name));
      const url = `http://127.0.0.1:${server.address().port}/team`;
      const client = load('socket.io-client').io(url, { transports: ['websocket'] });
      await load('node:events').once(
        client.on('who', (answer) => answer(name)),
        'connect',
      );
    };
  };
  const askAll = () =>
    Promise.all([
      io
        .of('/team')
        .fetchSockets()
        .then(({ length }) => length),
      io
        .of('/team')
        .timeout(30_000)
        .emitWithAck('who')
        .then((names) => names.sort()),
      io.of('/team').serverSideEmitWithAck('which'),
    ]);
  await Promise.all(members.map(({ run }) => run(startServer)));
  await host.run(() => connect('old'));
  expect(await newcomer.run(askAll)).toEqual([1, ['old'], ['old']]);
  await newcomer.run(() => connect('new'));
  expect(await host.run(askAll)).toEqual([2, ['new', 'old'], ['new']]);
});
