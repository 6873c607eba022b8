// A member on Bun or Deno, with the options of its argument. It prints what it finds.

import { createServer } from '../../dist/index.js';

const options = JSON.parse(process.argv[2]);
const db = createServer({ host: '127.0.0.1', port: 0, log: false, api: true, ...options });
try {
  await db.ready;
  db.createMap('m').set(
    'from',
    ['bun', 'deno'].find((name) => name in process.versions),
  );
  await db.flush({ peers: 2 });
  const token = await db.createSet('tokens').take('token');
  await db.flush({ peers: 2 });
  const { status: metrics } = await fetch(`http://${db.address}/metrics`, { method: 'HEAD' });
  const members = db.members().map(({ status }) => status);
  console.log(JSON.stringify({ token, metrics, members }));
} catch ({ code, message }) {
  console.log(JSON.stringify({ code, message, address: db.address ?? null }));
}
await db.close();
