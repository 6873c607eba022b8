import { createAdapter } from '@uncorded/integrations/socket.io';
import { createServer } from '@uncorded/node';
import { Server } from 'socket.io';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startNode } from '../../../test/support/processes.js';
import { startMembers } from './members.js';
import { allCount, connect, heardBy, namesOf, startChat, startSite } from './socket.io-sites.js';

/** All the calls that wait for other servers, in one turn. */
const askAll = (namespace) =>
  Promise.all([
    namespace.fetchSockets().then(namesOf),
    namespace
      .timeout(5000)
      .emitWithAck('who')
      .then((names) => names.sort()),
    namespace.serverSideEmitWithAck('which').then((answers) => answers.sort()),
  ]);

/** Three servers that make `/team` for its first client, and end it with its last. */
async function startTeams() {
  const members = await startMembers();
  const options = { cleanupEmptyChildNamespaces: true };
  const sites = await Promise.all(members.map((db) => startSite(db, {}, options)));
  const parents = sites.map(({ io }, index) => {
    io.on('new_namespace', (team) => team.on('which', (answer) => setImmediate(answer, index)));
    return io.of(/^\/team$/);
  });
  return { sites, parents };
}

function startMember(seed) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, join: seed.address });
  onTestFinished(() => db.close());
  return db;
}

test('a dynamic namespace that has just been made reaches the members that have it', async () => {
  const { sites, parents } = await startTeams();
  await connect(sites[0].port, 'a', '/team');
  const asked = new Promise((resolve) => {
    parents[1].on('connection', ({ nsp }) => resolve(askAll(nsp)));
  });
  await connect(sites[1].port, 'b', '/team');
  expect(await asked).toEqual([['a', 'b'], ['a', 'b'], [0]]);
});

test('a namespace that was closed as empty still serves its last listener, and is then forgotten', async () => {
  const { sites } = await startTeams();
  const [a, b] = await Promise.all([0, 1].map((at) => connect(sites[at].port, 'ab'[at], '/team')));
  const [staying, closing] = [0, 1].map((at) => sites[at].io.of('/team'));
  const asked = new Promise((resolve) => {
    closing.sockets.get(b.id).on('disconnect', () => resolve(askAll(closing)));
  });
  b.close();
  expect(await asked).toEqual([['a'], ['a'], [0]]);
  closing.emit('say', 'b has left');
  await expect.poll(heardBy([a])).toEqual([['b has left']]);
  expect(await askAll(staying)).toEqual([['a'], ['a'], []]);
});

test.each(['before', 'after'])(
  'a server that is made %s its member is ready reaches all others at once',
  async (when) => {
    const { members, servers, clients } = await startChat();
    for (const [index, io] of servers.entries()) io.on('which', (answer) => answer(index));
    const db = startMember(members[0]);
    if (when === 'after') await db.ready;
    const io = new Server({ adapter: createAdapter(db) });
    onTestFinished(() => io.sockets.adapter.close());
    io.emit('say', 'first');
    expect(await askAll(io)).toEqual([
      ['a', 'b', 'c'],
      ['a', 'b', 'c'],
      [0, 1, 2],
    ]);
    expect(heardBy(clients)()).toEqual([['first'], ['first'], ['first']]);
  },
);

test('only so much waits for a member that is starting', async () => {
  const [seed] = await startMembers({}, 1);
  const onError = vi.fn();
  const io = new Server({ adapter: createAdapter(startMember(seed), { onError }) });
  onTestFinished(() => io.sockets.adapter.close());
  for (let count = 0; count < 3; count++) io.emit('say', Buffer.alloc(3_000_000));
  expect(onError.mock.calls).toEqual([[expect.objectContaining({ code: 'NOT_READY' })]]);
});

test('a worker that emits and closes its member is heard, and ends', async () => {
  const { members, clients } = await startChat();
  const program = `
    import { createAdapter } from '@uncorded/integrations/socket.io';
    import { createServer } from '@uncorded/node';
    import { Server } from 'socket.io';
    const db = createServer({ host: '127.0.0.1', port: 0, log: false, join: ['${members[0].address}'] });
    const io = new Server({ adapter: createAdapter(db) });
    await db.ready;
    io.emit('say', 'done');
    await db.close();`;
  const worker = startNode(['--input-type=module', '--eval', program], {
    cwd: 'packages/integrations',
  });
  expect(await worker.ended).toMatchObject({ code: 0, stderr: '' });
  await expect.poll(heardBy(clients)).toEqual([['done'], ['done'], ['done']]);
});

test.each(['close', 'leave'])(
  'a server whose member has been told to %s answers for its own sockets',
  async (end) => {
    const { members, servers } = await startChat();
    for (const io of servers) io.on('which', () => {});
    const unanswered = servers[0].serverSideEmitWithAck('which');
    await members[0][end]();
    expect(await unanswered).toEqual([]);
    expect(await askAll(servers[0])).toEqual([['a'], ['a'], []]);
  },
);

test('a server that closes still gets the answers that its last listeners wait for', async () => {
  const { members, servers, clients } = await startChat();
  const asked = new Promise((resolve) => {
    const socket = servers[0].sockets.sockets.get(clients[0].id);
    socket.on('disconnect', () => resolve(servers[0].fetchSockets()));
  });
  await servers[0].close();
  expect(namesOf(await asked)).toEqual(['b', 'c']);
  await allCount([servers[1].sockets], 2);
  expect(members[0].stats().topics.subscriptions).toBe(0);
});

test('a list that lacks a server which could not answer is an error', async () => {
  const onError = vi.fn();
  const { sites, servers } = await startChat({ onError });
  const team = servers[1].of('/team');
  const { id } = await connect(sites[1].port, 'b', '/team');
  team.sockets.get(id).data = { balance: 1n };
  await expect(servers[0].of('/team').timeout(200).fetchSockets()).rejects.toThrow('timeout');
  await expect.poll(() => onError).toHaveBeenCalled();
});
