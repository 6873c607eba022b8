import { type Channel, createLinkContext, Links } from '@uncorded/links';
import { silentLogger } from '@uncorded/log';
import { systemClock } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { greetings } from './greetings.js';

async function start(id: string, ...channels: Channel[]) {
  const context = createLinkContext({ clock: systemClock, cluster: 'demo', log: silentLogger });
  const endpoint = await httpLinks({ host: '127.0.0.1', port: 0 }).listen((stream, from) =>
    links.handshakes.accept(stream, from),
  );
  // A member passes SWIM's list here. These peers have none to share.
  const membership = { id, exportMembers: () => new Uint8Array(), importMembers: () => true };
  const links: Links = new Links(context, endpoint, membership);
  for (const channel of channels) links.register(channel);
  return { links, endpoint };
}

const hear = (id: string) => (from: string, text: string) =>
  console.log(`${from} to ${id}: ${text}`);
const a = await start('a', greetings('good morning', hear('a')));
const b = await start('b', greetings('good evening', hear('b')));
const old = await start('old');

for (const { endpoint } of [b, old]) {
  const id = await a.links.handshakes.dial(endpoint.address);
  console.log(`${id} has greetings: ${a.links.peer(id)?.features.has('greetings')}`);
}

await a.links.endAll();
await Promise.all([a, b, old].map(({ endpoint }) => endpoint.close()));
