// A whole member with default timing. It prints what it sees, and joins each address on its input.

import { createInterface } from 'node:readline';
import { createServer } from '@uncorded/node';

const [name, host, port] = process.argv.slice(2);
const server = createServer({ name, host, port: Number(port), log: false });
server.on('member', (member) => console.log(`${member.status} ${member.name}`));
await server.ready;
console.log('listening');

for await (const address of createInterface({ input: process.stdin })) {
  console.log('joining');
  await server.join(address);
}
await server.close();
