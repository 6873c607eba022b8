import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:tls';
import { systemClock } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Keys } from '../../src/encryption/keys.js';
import { LinkKey } from '../../src/encryption/link-key.js';
import { Link } from '../../src/wire/link.js';
import { recordingRelay } from './relay.js';
import { NEW, OLD, secured, WRONG } from './wrappers.js';

const loopback = (port = 0) => httpLinks({ host: '127.0.0.1', port });
const never = () => new AbortController().signal;

async function listen(transport, accept = () => {}) {
  const accepted = [];
  const endpoint = await transport.listen((link) => {
    accepted.push(link.on('error', () => {}));
    accept(link);
  });
  onTestFinished(() => endpoint.close());
  const dial = ({ address }, signal = never()) => endpoint.dial(address, signal);
  return { address: endpoint.address, accepted, dial };
}

async function station(options = {}, port = 0) {
  const { link, log, stats } = secured({ link: loopback(port) }, options);
  return { ...(await listen(link)), log, stats };
}

/** A certificate that signs itself, in the least DER that OpenSSL takes. */
function selfSigned() {
  const der = (tag, ...parts) => {
    const body = Buffer.concat(parts);
    const length = body.length < 128 ? [body.length] : [0x81, body.length];
    return Buffer.concat([Buffer.from([tag, ...length]), body]);
  };
  const hex = (text) => Buffer.from(text, 'hex');
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const algorithm = der(0x30, hex('06032b6570'));
  const name = der(0x30, der(0x31, der(0x30, hex('0603550403'), der(0x0c, Buffer.from('test')))));
  const validity = ['200101000000Z', '491231000000Z'].map((it) => der(0x17, Buffer.from(it)));
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const body = der(0x30, hex('020101'), algorithm, name, der(0x30, ...validity), name, key);
  const whole = der(0x30, body, algorithm, der(0x03, hex('00'), sign(null, body, privateKey)));
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    cert: `-----BEGIN CERTIFICATE-----\n${whole.toString('base64')}\n-----END CERTIFICATE-----`,
  };
}

/** The types of the extensions in the ServerHello that follows an upgrade's answer (RFC 8446, 4.1.3). */
function extensionsOfServerHello(answer) {
  const record = answer.subarray(answer.indexOf('\r\n\r\n') + 4);
  const sessionIdAt = 43;
  const types = [];
  let at = sessionIdAt + 1 + record[sessionIdAt] + 5;
  for (; at < 5 + record.readUInt16BE(3); at += 4 + record.readUInt16BE(at + 2)) {
    types.push(record.readUInt16BE(at));
  }
  return types;
}

// Read from the wire, since Node 22 and 24 report no ephemeral key where it is a hybrid with ML-KEM.
test('a link is TLS 1.3 with an ephemeral key', async () => {
  const recording = { tcp: [], udp: [] };
  const relay = await recordingRelay(recording);
  await station({}, relay.port);
  const link = await (await station()).dial(relay);
  const [, answer] = recording.tcp;
  expect(link.getProtocol()).toBe('TLSv1.3');
  const [preSharedKey, supportedVersions, keyShare] = [41, 43, 51];
  const types = extensionsOfServerHello(Buffer.concat(answer));
  expect(types.sort()).toEqual([preSharedKey, supportedVersions, keyShare]);
});

test('either end takes a megabyte in one turn, and then asks the sender to wait', async () => {
  const acceptor = await station();
  const dialled = await (await station()).dial(acceptor);
  await expect.poll(() => acceptor.accepted).toHaveLength(1);
  const traffic = { bytesSent: 0, bytesReceived: 0 };
  const options = { clock: systemClock, maxFrameBytes: 2 ** 16, traffic, onGarbage() {} };
  for (const link of [dialled, ...acceptor.accepted].map((it) => new Link(it, options))) {
    const drained = new Promise((resolve) => link.listen({ frame() {}, drained: resolve }));
    const hadRoom = Array.from({ length: 16 }, () => link.send(1, new Uint8Array(2 ** 16)));
    expect(hadRoom.indexOf(false)).toBe(15);
    await drained;
  }
});

test.each([
  [[OLD], [NEW, OLD]],
  [[NEW, OLD], [OLD]],
  [[WRONG, OLD, NEW], [NEW]],
])('members link if they share any secret (%#)', async (mine, theirs) => {
  const [a, b] = [await station({ secrets: mine }), await station({ secrets: theirs })];
  (await a.dial(b)).write('hello');
  await expect.poll(() => b.accepted.length).toBe(1);
  expect(String(await once(b.accepted[0], 'data'))).toBe('hello');
});

test.each([{ secrets: [WRONG, NEW] }, { cluster: 'other' }])(
  'both sides of a refusal log the cure, once (%#)',
  async (options) => {
    const [a, b] = [await station(options), await station()];
    for (let count = 0; count < 3; count++) {
      await expect(a.dial(b)).rejects.toMatchObject({ code: 'WRONG_SECRET' });
    }
    await expect.poll(() => b.stats().linksPending).toBe(0);
    expect([a.stats().dialsRefused, b.accepted]).toEqual([3, []]);
    expect(a.log.lines).toMatchObject([{ message: expect.stringMatching(/did not accept.*Give/) }]);
    expect(b.log.lines).toMatchObject([{ message: expect.stringMatching(/another secret.*Give/) }]);
  },
);

test('a certificate is no substitute, even where Node is told to trust all', async () => {
  vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  onTestFinished(() => void vi.unstubAllEnvs());
  const server = createServer(selfSigned());
  const impostor = await listen(loopback(), (stream) => server.emit('connection', stream));
  await expect((await station()).dial(impostor)).rejects.toMatchObject({
    code: 'WRONG_SECRET',
    cause: { code: expect.stringContaining('CERT') },
  });
});

test('neither an overheard identity nor an earlier session stands in for the key', async () => {
  const [plain, b] = [await listen(loopback()), await station()];
  const key = new LinkKey(new Keys(OLD, 'uncorded'));
  const call = async (options) =>
    connect({ socket: await plain.dial(b), rejectUnauthorized: false, ...options });
  const offering = (psk) => ({ pskCallback: () => ({ psk, identity: key.newIdentity() }) });

  const [session] = await once((await call(offering(key.psk))).resume(), 'session');
  for (const options of [offering(Buffer.alloc(32)), { session }, {}]) {
    await expect(once(await call(options), 'secureConnect')).rejects.toThrow();
  }
  await expect.poll(() => b.stats().linksRefused).toBe(3);
  expect(b.accepted).toHaveLength(1);
  expect(key.newIdentity()).not.toBe(key.newIdentity());
});

test('idle callers make room for a member, the oldest first', async () => {
  const [plain, a] = [await listen(loopback()), await station()];
  const b = await station({ limits: { maxPendingLinks: 2 } });
  const idle = [];
  while (idle.length < 3) idle.push((await plain.dial(b)).resume());
  await a.dial(b);
  await expect.poll(() => idle.map((it) => it.destroyed)).toEqual([true, true, false]);
  await expect.poll(() => b.stats()).toMatchObject({ linksSilent: 2, linksPending: 1 });
});

test('a handshake that stalls is ended on either side', async () => {
  const [plain, a] = [await listen(loopback()), await station({ limits: { helloTimeoutMs: 200 } })];
  const caller = (await plain.dial(a)).resume();
  caller.write(Buffer.from([0x16, 3, 1]));
  await expect.poll(() => caller.destroyed).toBe(true);
  expect(a.stats()).toMatchObject({ linksSilent: 1, linksPending: 0 });

  await expect(a.dial(plain, AbortSignal.timeout(200))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  await expect.poll(() => plain.accepted.every((it) => it.resume().destroyed)).toBe(true);
});
