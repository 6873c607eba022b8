import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';

async function start(options = {}) {
  const db = createServer({
    host: '127.0.0.1',
    port: 0,
    log: false,
    apiBind: '127.0.0.1:0',
    ...options,
  });
  onTestFinished(() => db.close());
  await db.ready;
  const call = async (method, path, body = undefined) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const response = await fetch(`http://${db.apiAddress}${path}`, { method, body, headers });
    return `${response.status} ${await response.text()}`;
  };
  return { db, call };
}

const ok = (data) => `200 {"Status":"ok","Error":"","Data":"${data}"}`;
const notFound = '404 {"Status":"error","Error":"not found"}';

test('keys are kept byte for byte, with the replies of YzmaDB', async () => {
  const { db, call } = await start();
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  expect(await call('GET', '/keys/foo')).toBe(notFound);
  expect(await call('POST', '/keys/foo?cache=1', bytes)).toBe(ok('added foo'));
  expect(await call('GET', '/keys/foo')).toBe(ok(bytes.toString('base64')));
  expect(db.createMap('keys').get('foo')).toEqual(new Uint8Array(bytes));
  expect([await call('DELETE', '/keys/foo'), await call('DELETE', '/keys/foo')]).toEqual(
    Array(2).fill(ok('deleted foo')),
  );
  expect(await call('POST', '/keys/a%20b', '')).toBe(ok('added a b'));
  expect(await call('GET', '/keys/a%20b')).toBe(ok(''));
  db.createMap('keys').set('value', { a: 1 });
  expect(await call('GET', '/keys/value')).toBe(ok(btoa('{"a":1}')));
});

test('after a leave, writes on both sides and a new join, all agree', async () => {
  const [a, b] = [await start(), await start()];
  const join = () => b.call('POST', '/cluster/join', JSON.stringify({ peers: [a.db.address] }));
  expect(await join()).toBe(ok(`joined ${a.db.address}`));
  await a.call('POST', '/keys/old?peers=1', 'x');
  expect(await b.call('POST', '/cluster/leave')).toBe(ok('leave ok'));
  await a.call('POST', '/keys/from-a', 'a');
  await b.call('POST', '/keys/from-b', 'b');
  await b.call('DELETE', '/keys/old');
  expect(await b.call('GET', '/keys/from-a')).toBe(notFound);
  await join();
  for (const { call } of [a, b]) {
    await expect
      .poll(() =>
        Promise.all(['old', 'from-a', 'from-b'].map((key) => call('GET', `/keys/${key}`))),
      )
      .toEqual([notFound, ok(btoa('a')), ok(btoa('b'))]);
  }
});

test('a member that is told to join itself says that it did, and can be joined again', async () => {
  const [a, b] = [await start(), await start()];
  const body = JSON.stringify({ Peers: [a.db.address] });
  await a.call('POST', '/cluster/leave');
  for (const { call } of [a, b]) {
    expect(await call('POST', '/cluster/join', body)).toBe(ok(`joined ${a.db.address}`));
  }
  expect(await a.call('POST', '/keys/foo?peers=1', 'x')).toBe(ok('added foo'));
});

test('errors come in the same envelope', async () => {
  const { db, call } = await start({ limits: { maxValueBytes: 100 } });
  const refusal = (status, text) =>
    expect.stringMatching(`^${status} {"Status":"error","Error":".*${text}`);
  expect(await call('POST', '/keys/k', 'x'.repeat(101))).toEqual(refusal(413, 'over the limit'));
  expect(await call('PUT', '/keys/k', 'x')).toEqual(refusal(405, 'does not take PUT'));
  expect(await call('GET', '/keys/%zz')).toEqual(refusal(400, 'broken escape'));
  expect(await call('POST', '/cluster/join', '{')).toEqual(refusal(400, 'not JSON'));
  expect(await call('POST', '/cluster/join', '{"Peers":[]}')).toEqual(refusal(400, 'Peers'));
  expect(await call('POST', '/cluster/join', '{"Peers":["a b"]}')).toEqual(
    refusal(400, 'not an address'),
  );
  expect(await call('POST', '/cluster/join', `{"Peers":["${db.apiAddress}"]}`)).toEqual(
    refusal(500, 'Cannot join'),
  );
});

test('the API is apart from the peering port, and a port in use frees both', async () => {
  const { db } = await start({ api: true });
  const reply = await fetch(`http://${db.address}/keys/foo`);
  expect([reply.status, await reply.text()]).toEqual([404, expect.stringContaining(db.apiAddress)]);
  const second = createServer({ host: '127.0.0.1', port: 0, log: false, apiBind: db.apiAddress });
  await expect(second.ready).rejects.toThrow(/in use.*apiBind/);
  expect(second._server.listening).toBe(false);
});
