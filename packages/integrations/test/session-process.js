// A member with a site in each framework. A message cuts it off from its peers, or heals the cut.

import { Socket as UdpSocket } from 'node:dgram';
import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { sessionStore } from '@uncorded/integrations/express-session';
import { createServer } from '@uncorded/node';
import { sites } from './session-sites.js';

let isCut = false;
const sitePorts = new Set();
const sockets = new Set();

function cutLinks() {
  for (const socket of sockets) if (!sitePorts.has(socket.localPort)) socket.destroy();
}
for (const channel of ['net.client.socket', 'net.server.socket']) {
  subscribe(channel, ({ socket }) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    if (isCut) process.nextTick(cutLinks);
  });
}
const { emit, send } = UdpSocket.prototype;
Object.assign(UdpSocket.prototype, {
  emit(event, ...args) {
    return isCut && event === 'message' ? false : emit.call(this, event, ...args);
  },
  send(...args) {
    if (!isCut) send.apply(this, args);
    else if (typeof args.at(-1) === 'function') args.at(-1)(null);
  },
});

const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...JSON.parse(process.argv[2]) });
const store = sessionStore(db);
const urls = {};
for (const framework of ['express', 'fastify']) {
  const server = createHttpServer(await sites[framework](store)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sitePorts.add(server.address().port);
  urls[framework] = `http://127.0.0.1:${server.address().port}`;
}
await db.ready;

process.on('message', (change) => {
  isCut = change.isCut ?? isCut;
  if (isCut) cutLinks();
  const alive = db.members().filter(({ status }) => ['alive', 'suspect'].includes(status)).length;
  process.send({ links: db.stats().links.open, quorum: db.quorum().state, alive });
});
process.send({ address: db.address, urls });
