// Three members that find each other, and share a map, through socket files alone.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer, type Server } from '@uncorded/node';
import { unixDatagrams, unixLinks } from './index.js';

const folder = await mkdtemp(join(tmpdir(), 'uncorded-'));
const members: Server[] = [];

try {
  for (const name of ['a', 'b', 'c']) {
    const member = createServer({
      name,
      log: false,
      // This port serves HTTP alone. No peer uses it.
      host: '127.0.0.1',
      port: 0,
      join: members[0]?.address ?? [],
      transports: {
        datagram: unixDatagrams(join(folder, `${name}.datagrams`)),
        link: unixLinks(join(folder, `${name}.links`)),
      },
    });
    members.push(member);
    await member.ready;
    console.log(`${name} is ready at ${member.address}`);
  }

  const [a, b, c] = members.map((member) => member.createMap('greetings'));
  c!.set('c', 'hello');
  console.log(`a reads ${await a!.waitFor('c')}`);
  console.log(`b reads ${await b!.waitFor('c')}`);
} finally {
  await Promise.all(members.map((member) => member.close()));
  await rm(folder, { recursive: true });
}
