import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createAdapter } from '@uncorded/integrations/socket.io';
import { Server } from 'socket.io';
import { io as connectTo } from 'socket.io-client';
import { expect, onTestFinished } from 'vitest';
import { startMembers } from './members.js';

export async function startSite(db, options?, serverOptions?) {
  const http = createHttpServer().listen(0, '127.0.0.1');
  const io = new Server(http, { ...serverOptions, adapter: createAdapter(db, options) });
  onTestFinished(() => io.close());
  await once(http, 'listening');
  return { io, port: http.address().port };
}

/** A client that keeps the arguments of each `say`, and answers `who` with its name. */
export async function connect(port, name, namespace = '/') {
  const client = connectTo(`http://127.0.0.1:${port}${namespace}`, {
    transports: ['websocket'],
    reconnection: false,
    forceNew: true,
    auth: { name },
  });
  onTestFinished(() => void client.close());
  const heard = [];
  client.on('say', (...data) => heard.push(data)).on('who', (answer) => answer(name));
  await once(client, 'connect');
  return Object.assign(client, { heard });
}

export const allCount = (namespaces, count) =>
  expect
    .poll(() => Promise.all(namespaces.map(({ adapter }) => adapter.serverCount())))
    .toEqual(namespaces.map(() => count));

/** Three servers, with the clients `a`, `b` and `c`, one on each. */
export async function startChat(options?) {
  const members = await startMembers();
  const sites = await Promise.all(members.map((db) => startSite(db, options)));
  const servers = sites.map(({ io }) => io);
  const clients = await Promise.all(sites.map(({ port }, index) => connect(port, 'abc'[index])));
  await allCount(
    servers.map((io) => io.sockets),
    3,
  );
  return { members, sites, servers, clients };
}

export const namesOf = (sockets) => sockets.map(({ handshake }) => handshake.auth.name).sort();
export const heardBy = (clients) => () => clients.map(({ heard }) => heard.flat());
