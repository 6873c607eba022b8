import { once } from 'node:events';
import { expect, test } from 'vitest';
import { startMembers } from './members.js';
import { connect, startSite } from './socket.io-sites.js';

async function startOne() {
  const [db] = await startMembers({}, 1);
  const { io, port } = await startSite(db, { onError: () => {} });
  const client = await connect(port, 'a');
  const socket = io.sockets.sockets.get(client.id);
  const heardInAll = async () => {
    socket.disconnect();
    await once(client, 'disconnect');
    return client.heard.flat();
  };
  return { io, socket, heardInAll };
}

test('a socket that is disconnected right after a broadcast gets it', async () => {
  const { io, socket, heardInAll } = await startOne();
  io.to(socket.id).emit('say', 'goodbye');
  expect(await heardInAll()).toEqual(['goodbye']);
});

test('a broadcast goes to those who are in the room at the call', async () => {
  const { io, socket, heardInAll } = await startOne();
  io.to('room').emit('say', 'before');
  io.socketsJoin('room');
  io.to('room').emit('say', 'inside');
  io.socketsLeave('room');
  expect(socket.rooms).toEqual(new Set([socket.id]));
  io.to('room').emit('say', 'after');
  socket.join('room');
  expect(await heardInAll()).toEqual(['inside']);
});

test("broadcasts keep their order with a socket's own packets, and their data as it was", async () => {
  const { io, socket, heardInAll } = await startOne();
  const data = { turn: 1 };
  io.emit('say', data);
  data.turn++;
  socket.emit('say', data);
  expect(await heardInAll()).toEqual([{ turn: 1 }, { turn: 2 }]);
});

test('data that cannot be sent throws in the call, and is no unhandled rejection', async () => {
  const { io } = await startOne();
  expect(() => io.emit('say', 1n)).toThrow('BigInt');
});
