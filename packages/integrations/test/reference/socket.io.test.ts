import { once } from 'node:events';
import { createServer } from 'node:http';
import { createAdapter } from '@uncorded/integrations/socket.io';
import fc from 'fast-check';
import { Server } from 'socket.io';
import { io as connectTo } from 'socket.io-client';
import { compareWithReference, place } from './compare.js';

const TIMEOUT_MS = 20_000;
const clientNames = ['ann', 'bob', 'cy', 'dee'];

const room = fc.constantFrom('red', 'blue', 7);
const client = fc.constantFrom(...clientNames);
/** A client's name stands for the room of its socket's id. */
const rooms = (maxLength) => fc.array(fc.oneof(room, client), { maxLength });
const data = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(undefined, Number.NaN, new Date(0), new Map([[1, 2]]), Object('boxed')),
  fc.constant({ bytes: new Uint8Array([1, 2]), missing: undefined }),
);
const named = (name, fields) => fc.record({ name: fc.constant(name), ...fields });
const onMany = (name, fields = {}) => named(name, { to: rooms(2), except: rooms(1), ...fields });
const onOne = (name, fields = {}) => named(name, { client, ...fields });

const call = fc.oneof(
  { weight: 4, arbitrary: onMany('emit', { data }) },
  { weight: 2, arbitrary: onMany('socketsJoin', { room }) },
  { weight: 2, arbitrary: onMany('fetchSockets') },
  onMany('socketsLeave', { room }),
  named('disconnectSockets', { to: fc.tuple(fc.oneof(room, client)), except: rooms(1) }),
  onOne('emit', { data }),
  onOne('broadcast', { data }),
  onOne('join', { room }),
  onOne('leave', { room }),
  onOne('disconnect'),
);

/** A client may connect, and then one server makes some calls in one turn. It may end with a question. */
const step = fc.record({
  place,
  namespace: fc.constantFrom('/', '/', '/team'),
  connects: fc.array(client, { maxLength: 2 }),
  calls: fc.array(call, { maxLength: 6 }),
  question: fc.option(onMany('emitWithAck')),
});

/** `adapters` has one for each server. Each client always goes to the same place. */
async function application(adapters, onEnd) {
  const servers = await Promise.all(adapters.map((adapter) => startServer(adapter, onEnd)));
  const placeOf = (name) => clientNames.indexOf(name) % 3;
  const serverAt = (at) => servers[at % servers.length];
  /** By namespace and name. */
  const clients = new Map();

  async function connect(namespace, name) {
    if (clients.get(namespace + name)?.connected) return;
    const url = `http://127.0.0.1:${serverAt(placeOf(name)).httpServer.address().port}${namespace}`;
    const options = { transports: ['websocket'], reconnection: false, forceNew: true };
    const client = Object.assign(connectTo(url, { ...options, auth: { name } }), { heard: [] });
    clients.set(namespace + name, client);
    onEnd(() => void client.close());
    client.on('say', (...said) => client.heard.push(said));
    client.on('who', (answer) => answer(name));
    client.on('disconnect', (reason) => client.heard.push(reason));
    await once(client, 'connect');
  }

  return async ({ place, namespace: path, connects, calls, question }) => {
    for (const name of connects) await connect(path, name);
    const namespace = serverAt(place).of(path);
    const ids = new Map(clientNames.map((name) => [name, clients.get(path + name)?.id]));
    const roomOf = (room) => ids.get(room) ?? room;
    const nameOf = (room) => clientNames.find((name) => ids.get(name) === room) ?? room;
    const select = ({ to, except }) => namespace.to(to.map(roomOf)).except(except.map(roomOf));
    const describe = (sockets) =>
      sockets
        .map(({ id, handshake, data }) => [handshake.auth.name, nameOf(id), data])
        .sort(([a], [b]) => a.localeCompare(b));

    function make({ name, client, room, data, ...selection }) {
      // A server has the objects of its own sockets only.
      const isOwn = client && placeOf(client) === place;
      const target = client ? isOwn && namespace.sockets.get(ids.get(client)) : select(selection);
      if (!target) return;
      if (name === 'fetchSockets') return target.fetchSockets().then(describe);
      if (name !== 'emit' && name !== 'broadcast') return void target[name](room);
      const changing = { data };
      (name === 'emit' ? target : target.broadcast).emit('say', changing, data);
      changing.data = 'changed after the call';
    }

    const results = calls.map(make);
    const answers = question && select(question).timeout(TIMEOUT_MS).emitWithAck('who');
    const outcome = { results: await Promise.all(results), answers: (await answers)?.sort() };

    // Each client has all its packets once it has answered a later one, or has been disconnected.
    const present = new Set(await namespace.timeout(TIMEOUT_MS).emitWithAck('who'));
    const heard = {};
    for (const name of clientNames) {
      const client = clients.get(path + name);
      if (client?.connected && !present.has(name)) await once(client, 'disconnect');
      heard[name] = client?.heard.splice(0);
    }
    const sockets = await namespace.fetchSockets();
    const rooms = sockets.map(({ id, rooms }) => [nameOf(id), [...rooms].map(nameOf)]);
    return { ...outcome, heard, rooms: Object.fromEntries(rooms) };
  };
}

async function startServer(adapter, onEnd) {
  const http = createServer().listen(0, '127.0.0.1');
  const io = new Server(http, { adapter, cleanupEmptyChildNamespaces: true });
  onEnd(() => io.close());
  const onConnection = (socket) => {
    socket.data = { name: socket.handshake.auth.name };
  };
  io.on('connection', onConnection);
  io.of(/^\/team$/).on('connection', onConnection);
  await once(http, 'listening');
  return io;
}

compareWithReference('socket.io', {
  step,
  sequences: 6,
  length: 20,
  reference: ({ onEnd }) => application([undefined], onEnd),
  ours: ({ dbs, size, name, onEnd }) =>
    application(
      dbs.slice(0, size).map((db) => createAdapter(db, { name })),
      onEnd,
    ),
});
