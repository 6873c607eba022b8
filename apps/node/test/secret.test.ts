import { inspect } from 'node:util';
import { createServer } from '@uncorded/node';
import { systemClock, systemRandom } from '@uncorded/transport';
import { httpLinks } from '@uncorded/transport-http';
import { udp } from '@uncorded/transport-udp';
import { expect, onTestFinished, test } from 'vitest';
import { recordingRelay } from '../../../packages/links/test/encryption/relay.js';
import { NEW, OLD, secured, WRONG } from '../../../packages/links/test/encryption/wrappers.js';
import { Member } from '../../../packages/member/src/member.js';
import { contents, recordingLog } from '../../../packages/member/test/cluster.js';

const LOOPBACK = { host: '127.0.0.1', port: 0 };
const swim = { preset: 'loopback', suspicionRounds: 25 };

function start(options) {
  const log = recordingLog();
  const db = createServer({ ...LOOPBACK, swim, log, ...options });
  onTestFinished(() => db.close());
  return { db, log, map: db.createMap('login-codes') };
}

async function ready(options) {
  const member = start(options);
  await member.db.ready;
  return member;
}

const warnings = ({ lines }) =>
  lines.filter(({ level }) => level === 'warn').map((it) => `${it.message} ${it.reason ?? ''}`);

test.each([
  ['another secret', OLD, WRONG],
  ['no secret', OLD, undefined],
  ['a secret that the cluster lacks', undefined, WRONG],
])('a member with %s learns nothing, changes nothing, and is not ready', async (_, ours, its) => {
  const a = await ready({ secret: ours });
  a.map.set('inside', 1);
  const { stateHash } = a.db.stats().store;
  const stranger = start({ secret: its, join: a.db.address });
  stranger.map.set('outside', 2);
  // A seed that is merely absent would have been given up on by now.
  await expect.poll(() => stranger.db.stats().links.dialsFailed).toBeGreaterThanOrEqual(5);

  expect(stranger.db.stats().ready).toBe(false);
  expect(contents(stranger)).toEqual({ outside: 2 });
  expect(a.db.stats().store.stateHash).toBe(stateHash);
  for (const { db, log } of [a, stranger]) {
    expect(db.members()).toHaveLength(1);
    expect(warnings(log)).toContainEqual(expect.stringContaining('"secret"'));
    expect(log.said('closed a link that carried garbage')).toEqual([]);
    expect(db.stats().refusals).toMatchObject([{ code: 'WRONG_SECRET' }]);
  }
  expect(stranger.db.stats().hasSecret).toBe(its !== undefined);
});

test('no secret, token, key or value shows in a log, the statistics or the member', async () => {
  const token = 'token-of-the-test';
  const a = await ready({ secret: [OLD, NEW], token, api: true });
  const b = await ready({ secret: NEW, join: a.db.address });
  const stranger = start({ secret: WRONG });
  const refusal = await stranger.db.join(a.db.address).catch((error) => error);
  expect(refusal.code).toBe('JOIN_FAILED');
  const put = async (bearer) => {
    const url = `http://${a.db.address}/v1/maps/login-codes/key-of-alice?peers=1&timeout=30s`;
    const headers = { authorization: `Bearer ${bearer}` };
    return (await fetch(url, { method: 'PUT', headers, body: 'code-493817' })).status;
  };
  expect([await put(token), await put(`${token}!`)]).toEqual([204, 401]);

  const traces = [a, b, stranger].map(({ db, log }) => [db, db.stats(), log.lines]);
  const shown = inspect([refusal, traces], { depth: null, maxArrayLength: null });
  expect(shown).toContain('another secret');
  const words = [OLD, NEW, WRONG, token, 'key-of-alice', 'code-493817'];
  expect(words.filter((it) => shown.includes(it))).toEqual([]);
});

// Without a secret the same search finds everything, which shows that it can.
test.each([
  ['nothing with', OLD],
  ['everything without', undefined],
])('a relay of all traffic reads %s a secret', async (_name, secret) => {
  const recording = { tcp: [], udp: [] };
  const members = [];
  let join;
  for (const name of ['member-ada', 'member-bob', 'member-cyd']) {
    const { address, port } = await recordingRelay(recording);
    members.push(await ready({ name, secret, port, join, advertise: address, cluster: 'payroll' }));
    join ??= address;
  }
  members[0].map.set('key-of-alice', 'code-493817');
  members[1].db.setTags({ role: 'tag-of-bob' });
  await members[0].db.flush({ peers: 2 });
  const datagramsSoFar = recording.udp.length;
  await expect.poll(() => recording.udp.length).toBeGreaterThan(datagramsSoFar + 30);
  expect(members[2].map.get('key-of-alice')).toBe('code-493817');

  const tcp = Buffer.concat(recording.tcp.flat());
  const all = Buffer.concat([tcp, ...recording.udp]);
  const words = ['key-of-alice', 'code-493817', 'login-codes', 'member-ada', 'payroll'];
  expect(words.filter((it) => all.includes(it))).toEqual(secret ? [] : words);
  expect(Buffer.concat(recording.udp).includes('tag-of-bob')).toBe(!secret);
  expect(all.includes(OLD)).toBe(false);
});

test('rolling restarts rotate the secret under writes, with no split and no loss', async () => {
  const members = [await ready({ secret: OLD })];
  while (members.length < 3) {
    members.push(await ready({ secret: OLD, join: members[0].db.address }));
  }
  const written = {};
  let count = 0;
  const write = () => {
    for (const { map } of members) {
      map.set(`key-${count}`, count);
      written[`key-${count}`] = count++;
    }
  };
  const writer = setInterval(write, 10);
  onTestFinished(() => clearInterval(writer));
  const views = () => members.map(({ db }) => [db.stats().members.alive, db.stats().links.open]);
  const whole = () => expect.poll(views).toEqual(members.map(() => [3, 2]));

  await whole();
  for (const secret of [[OLD, NEW], [NEW, OLD], [NEW]]) {
    for (let turn = 0; turn < 3; turn++) {
      write();
      const { db, log } = members.shift();
      await db.close();
      expect([log.said('member dead'), db.stats().trust.datagramsJunk]).toEqual([[], 0]);
      members.push(await ready({ secret, join: members[0].db.address }));
      await whole();
    }
  }
  clearInterval(writer);
  for (const member of members) await expect.poll(() => contents(member)).toEqual(written);
  await expect(start({ secret: OLD }).db.join(members[0].db.address)).rejects.toThrow(/secret/);
});

test('a member whose clock is an hour off stays alive over its links, and both say why', async () => {
  const a = await ready({ secret: OLD, name: 'punctual' });
  const clock = { ...systemClock, now: () => Date.now() + 3_600_000 };
  const network = secured({ datagram: udp(LOOPBACK), link: httpLinks(LOOPBACK) }, { clock });
  const skewed = new Member({
    clock,
    swim,
    random: systemRandom,
    log: recordingLog(),
    name: 'skewed',
    cluster: 'uncorded',
    seeds: [a.db.address],
    openNetwork: () => network,
    parseAddresses: (addresses) => addresses,
  });
  onTestFinished(() => skewed.close());
  await skewed.ready;
  // More rounds than a suspicion lasts.
  await expect
    .poll(() => a.db.stats().swim.probes, { timeout: 25_000 })
    .toBeGreaterThan(swim.suspicionRounds + 5);

  for (const member of [a.db, skewed]) expect(member.stats().members.alive).toBe(2);
  expect(a.log.said('member dead')).toEqual([]);
  for (const { log } of [a, network]) {
    expect(warnings(log)).toContainEqual(expect.stringContaining('synchronise'));
  }
});
