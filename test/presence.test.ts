import { expect, test } from 'vitest';
import { startNode } from './support/processes.js';

/** Tracks a hundred users, and prints how many are online whenever that changes. */
const program = `
  import { createServer } from 'uncorded';
  const [name, join] = process.argv.slice(1);
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, join });
  const online = db.createPresence('online');
  for (let user = 0; user < 100; user++) online.track(name + user);
  await db.ready;
  console.log('ready', db.address, online.size);
  online.watch(({ type }) => console.log(type, online.size));
`;

async function start(...args: string[]) {
  const member = startNode(['--input-type=module', '--eval', program, ...args]);
  const [, address, size] = await member.printed(/ready (\S+) (\d+)/);
  return { ...member, address, sizeAtReady: Number(size) };
}

test("a newcomer sees who is online, and a killed member's users go offline everywhere", async () => {
  const a = await start('a');
  const b = await start('b', a.address);
  await a.printed(/join 200/);
  const c = await start('c', a.address);
  expect([b.sizeAtReady, c.sizeAtReady]).toEqual([200, 300]);
  await Promise.all([a, b].map(({ printed }) => printed(/join 300/)));
  await c.kill('SIGKILL');
  await Promise.all([a, b].map(({ printed }) => printed(/leave 200/)));
});
