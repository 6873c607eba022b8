import { expect, test } from 'vitest';
import { clientOf, failure, startMember, startStandIn } from './members.js';

const hangUp = (request) => request.socket.destroy();
const closing = (_, response) => response.writeHead(503).end('{"code":"CLOSED"}');
const halfAnAnswer = (request, response) =>
  response.writeHead(200, { 'content-length': 9 }).write('{', () => request.socket.destroy());
const badGateway = (_, response) => response.writeHead(502).end('<html>');

test.each([hangUp, halfAnAnswer, badGateway])(
  'after %o, an add or take is not repeated, and other calls are',
  async (fault) => {
    const [faulty, db] = [await startStandIn(fault), await startMember()];
    const client = () => clientOf([faulty.address, db.address]);
    const { id } = db.createSet('s').add(1);
    const unknown = failure('OUTCOME_UNKNOWN', { url: `http://${faulty.address}` });
    await expect(client().set('s').add(2)).rejects.toMatchObject(unknown);
    await expect(client().set('s').take(id)).rejects.toMatchObject(unknown);
    expect([...db.createSet('s').values()]).toEqual([1]);
    await client().map('m').set('k', 1);
    expect(await client().map('m').get('k')).toBe(1);
    expect(faulty.calls).toHaveLength(4);
  },
);

test('an add goes on past a member that is gone or closing, and calls stay where it ended', async () => {
  const [gone, closer, db] = [
    await startStandIn(hangUp),
    await startStandIn(closing),
    await startMember(),
  ];
  gone.close();
  const set = clientOf([gone.address, closer.address, db.address]).set('s');
  const entry = await set.add(1);
  expect(await set.take(entry.id)).toEqual(entry);
  expect(closer.calls).toHaveLength(1);
  const lost = clientOf([gone.address, closer.address]);
  await expect(lost.set('s').add(1)).rejects.toMatchObject(failure('UNREACHABLE'));
});

test('leave never goes on to another member', async () => {
  const [closer, other] = [await startStandIn(closing), await startStandIn(closing)];
  const client = clientOf([closer.address, other.address]);
  await expect(client.leave()).rejects.toMatchObject(failure('UNREACHABLE'));
  expect(other.calls).toEqual([]);
});

test('a member that is not ready is asked only if no other answers', async () => {
  const starting = await startStandIn((_, response) => response.end('[]'), { isReady: false });
  const db = await startMember();
  const client = clientOf([starting.address, db.address]);
  expect(await client.members()).toHaveLength(1);
  await db.close();
  expect(await client.members()).toEqual([]);
});

test('a call ends at its time-out, its signal or the close of its client', async () => {
  const silent = await startStandIn(() => {});
  const hasty = clientOf(silent.address, { timeoutMs: 20 });
  await expect(hasty.members()).rejects.toMatchObject(failure('UNREACHABLE'));

  const client = clientOf(silent.address, { timeoutMs: 60_000 });
  const reason = new Error('enough');
  const controller = new AbortController();
  const aborted = client
    .map('m')
    .get('a', { signal: controller.signal })
    .catch((it) => it);
  const closed = client
    .map('m')
    .get('b')
    .catch((it) => it);
  await expect.poll(() => silent.calls).toContain('POST /v1/batch');
  controller.abort(reason);
  expect(await aborted).toBe(reason);
  await client.close();
  expect(await closed).toMatchObject(failure('CLOSED'));
});

test('an add that is aborted while it connects is never sent', async () => {
  const member = await startStandIn((_, response) => response.end('[]'));
  const client = clientOf(member.address);
  const controller = new AbortController();
  const adding = client.set('s').add(1, { signal: controller.signal });
  process.nextTick(() => controller.abort());
  await expect(adding).rejects.toMatchObject({ name: 'AbortError' });
  await client.members();
  expect(member.calls).toEqual(['GET /v1/members']);
});

test('an idle client keeps no process alive, and installs no dispatcher', async () => {
  const sockets = () => process.getActiveResourcesInfo().filter((it) => it === 'TCPSocketWrap');
  const dispatcher = () => globalThis[Symbol.for('undici.globalDispatcher.1')];
  const member = await startStandIn((request, response) => {
    request.socket.unref();
    response.end('[]');
  });
  const before = dispatcher();
  await clientOf(member.address).members();
  await new Promise(setImmediate);
  await expect.poll(sockets, { timeout: 2_500 }).toEqual([]);
  expect(dispatcher()).toBe(before);
});
