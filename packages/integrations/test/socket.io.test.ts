import { createAdapter } from '@uncorded/integrations/socket.io';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startNode } from '../../../test/support/processes.js';
import { startMembers } from './members.js';
import { allCount, connect, heardBy, namesOf, startChat, startSite } from './socket.io-sites.js';

test('a broadcast reaches its rooms on every member, once and in order', async () => {
  const { servers, clients } = await startChat();
  const [io] = servers;
  io.in([clients[1].id, clients[2].id]).socketsJoin('room');
  await expect.poll(async () => namesOf(await io.in('room').fetchSockets())).toEqual(['b', 'c']);
  io.to('room').emit('say', 'room');
  io.except('room').emit('say', 'others');
  io.local.emit('say', 'local');
  io.in(clients[2].id).socketsLeave('room');
  io.to('room').emit('say', 'again');
  io.emit('say', 'all');
  await expect.poll(() => clients.every(({ heard }) => heard.at(-1)?.[0] === 'all')).toBe(true);
  expect(clients[0].heard.flat()).toEqual(['others', 'local', 'all']);
  expect(heardBy(clients.slice(1))()).toEqual([
    ['room', 'again', 'all'],
    ['room', 'all'],
  ]);

  io.in('room').disconnectSockets();
  await expect.poll(() => clients.map(({ connected }) => connected)).toEqual([true, false, true]);
});

test('acknowledgements come from the clients of every member', async () => {
  const { servers, clients } = await startChat();
  const asking = servers[1].timeout(30_000);
  expect((await asking.emitWithAck('who')).sort()).toEqual(['a', 'b', 'c']);
  expect(await asking.local.emitWithAck('who')).toEqual(['b']);
  const [remote] = await servers[1].in(clients[2].id).fetchSockets();
  expect(
    await new Promise((done) => remote.timeout(30_000).emit('who', (...all) => done(all))),
  ).toEqual([null, 'c']);
});

test('a remote client gets what a local one gets, binary or not', async () => {
  const { servers, clients } = await startChat();
  const large = Buffer.alloc(1_500_000, 'large');
  servers[0].emit(
    'say',
    { nested: [Buffer.from([1, 2])], view: new Uint8Array([7, 8, 9]).subarray(1) },
    new Uint16Array([258]).buffer,
    [undefined, Number.NaN, new Map(), () => {}, new Date(0), { toJSON: () => 'own' }],
    large,
  );
  await expect.poll(() => clients.map(({ heard }) => heard.length)).toEqual([1, 1, 1]);
  for (const { heard } of clients) {
    expect(large.equals(heard[0].pop())).toBe(true);
    expect(heard[0]).toEqual([
      { nested: [Buffer.from([1, 2])], view: Buffer.from([8, 9]) },
      Buffer.from([2, 1]),
      [null, null, {}, null, '1970-01-01T00:00:00.000Z', 'own'],
    ]);
  }
});

test('fetchSockets gives the rooms and data of each, beyond the size of one message', async () => {
  const { servers, clients } = await startChat();
  const data = { notes: 'x'.repeat(2_000_000) };
  servers[2].sockets.sockets.get(clients[2].id).data = data;
  const sockets = await servers[0].fetchSockets();
  expect(namesOf(sockets)).toEqual(['a', 'b', 'c']);
  const remote = sockets.find(({ id }) => id === clients[2].id);
  expect([remote.rooms, remote.data]).toEqual([new Set([clients[2].id]), data]);
});

test('serverSideEmit reaches the other servers, and brings back their answers', async () => {
  const { servers } = await startChat();
  const heard = [];
  for (const [index, io] of servers.entries()) {
    io.on('note', (bytes) => heard.push([index, Buffer.isBuffer(bytes)]));
    io.on('which', (answer) => answer(index));
  }
  servers[0].serverSideEmit('note', Buffer.from('hi'));
  expect((await servers[0].serverSideEmitWithAck('which')).sort()).toEqual([1, 2]);
  expect(heard.sort()).toEqual([
    [1, true],
    [2, true],
  ]);
});

test('namespaces and names keep apart, and a namespace may have any length', async () => {
  const { members, sites, servers, clients } = await startChat();
  const name = `/${'n'.repeat(2000)}`;
  const namespaces = servers.slice(0, 2).map((io) => io.of(name));
  const inside = await connect(sites[1].port, 'inside', name);
  const stranger = await connect((await startSite(members[1], { name: 'other' })).port, 'stranger');
  await allCount(namespaces, 2);
  namespaces[0].emit('say', 'inside');
  servers[0].emit('say', 'main');
  await expect.poll(heardBy([inside, clients[1], stranger])).toEqual([['inside'], ['main'], []]);
  expect(namesOf(await servers[0].fetchSockets())).toEqual(['a', 'b', 'c']);
});

test('a server that closes is not waited for, and leaves no subscription', async () => {
  const { members, servers } = await startChat();
  await servers[2].close();
  expect(namesOf(await servers[0].fetchSockets())).toEqual(['a', 'b']);
  expect(members[2].stats().topics.subscriptions).toBe(0);
});

test('servers that were made before their members met find each other', async () => {
  const members = [1, 2].map(() => createServer({ host: '127.0.0.1', port: 0, log: false }));
  for (const db of members) onTestFinished(() => db.close());
  const sites = await Promise.all(members.map((db) => startSite(db)));
  await Promise.all(members.map(({ ready }) => ready));
  await members[0].join(members[1].address);
  await allCount(
    sites.map(({ io }) => io.sockets),
    2,
  );
});

test('a packet that cannot be sent is reported, and a closed member is no error', async () => {
  const onError = vi.fn();
  const { members, servers, clients } = await startChat({ onError });
  servers[0].serverSideEmit('note', 1n);
  await members[0].close();
  servers[0].emit('say', 'alone');
  await expect.poll(heardBy(clients)).toEqual([['alone'], [], []]);
  expect(onError.mock.calls).toEqual([[expect.objectContaining({ code: 'INVALID_VALUE' })]]);
  expect(() => createAdapter(members[1], { key: 'a' })).toThrow(/no option "key"/);
});

test.each([
  ['one packet', 1, 20_000_000],
  ['a burst', 400, 50_000],
])('%s that the queues have no room for is reported', async (_, count, bytes) => {
  const onError = vi.fn();
  const members = await startMembers({ limits: { maxTopicQueueBytes: 1_000_000 } }, 2);
  const { io } = await startSite(members[0], { onError });
  const client = await connect((await startSite(members[1], { onError() {} })).port, 'b');
  await allCount([io.sockets], 2);
  for (let sent = 0; sent < count; sent++) io.emit('say', Buffer.alloc(bytes));
  await expect
    .poll(() => onError.mock.calls)
    .toMatchObject([[{ message: expect.stringContaining('limits.maxTopicQueueBytes') }]]);
  await io.fetchSockets();
  expect(client.heard.length).toBeLessThan(count);
});

test('a killed member is not waited for, even by calls that had already asked it', async () => {
  const members = (await startMembers()).slice(0, 2);
  const sites = await Promise.all(members.map((db) => startSite(db)));
  const [io, other] = sites.map((site) => site.io);
  const program = `
    import { createAdapter } from '@uncorded/integrations/socket.io';
    import { createServer } from '@uncorded/node';
    import { Server } from 'socket.io';
    const db = createServer({ host: '127.0.0.1', port: 0, log: false, join: ['${members[0].address}'] });
    new Server({ adapter: createAdapter(db) });`;
  const victim = startNode(['--input-type=module', '--eval', program], {
    cwd: 'packages/integrations',
  });
  const clients = await Promise.all(sites.map(({ port }, index) => connect(port, 'ab'[index])));
  other.on('which', (answer) => answer('other'));
  await allCount([io.sockets, other.sockets], 3);

  // socket.io's own heartbeats would notice after 10 s, and each of these gives up after 5.
  const askAll = () =>
    Promise.all([
      io.fetchSockets().then(namesOf),
      io.serverSideEmitWithAck('which'),
      io
        .timeout(5000)
        .emitWithAck('who')
        .then((names) => names.sort()),
    ]);
  victim.child.kill('SIGSTOP');
  const asked = askAll();
  await victim.kill('SIGKILL');
  expect(await asked).toEqual([['a', 'b'], ['other'], ['a', 'b']]);
  expect(await askAll()).toEqual(await asked);
  io.to(clients[1].id).emit('say', Buffer.from('after'));
  await expect.poll(heardBy(clients)).toEqual([[], [Buffer.from('after')]]);
});

test('a server whose farewell was lost is forgotten by acknowledgements too', async () => {
  const [db, other] = await startMembers();
  const [{ io, port }, gone] = await Promise.all([startSite(db), startSite(other)]);
  await connect(port, 'a');
  await allCount([io.sockets, gone.io.sockets], 2);
  vi.spyOn(other, 'publish').mockImplementation(() => {});
  await gone.io.close();
  const asked = io.timeout(5000).emitWithAck('who');
  const countAfterBeat = () => {
    io.sockets.adapter.beat();
    return io.sockets.adapter.serverCount();
  };
  await expect.poll(countAfterBeat).toBe(1);
  expect(await asked).toEqual(['a']);
});
