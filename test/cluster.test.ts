import { expect, test } from 'vitest';
import { runProgram, startDev, startMember } from './support/processes.js';

const statusesSeenBy = async (member, address) =>
  (await member.get('/v1/members'))
    .filter((seen) => seen.address === address)
    .map(({ status }) => status);

async function startCluster() {
  const dev = await startDev();
  for (const member of dev.members) {
    for (const { address } of dev.members) {
      await expect.poll(() => statusesSeenBy(member, address)).toEqual(['alive']);
    }
  }
  return dev;
}

test('a value put on the first is read from the third, whose removal reaches the first', async () => {
  const [first, , third] = (await startDev()).members;
  expect((await first.put('/v1/maps/flags/theme', { dark: true })).status).toBe(204);
  expect(await third.get('/v1/maps/flags/theme?wait=30s')).toEqual({ dark: true });
  await third.delete('/v1/maps/flags/theme');
  await expect.poll(() => first.get('/v1/maps/flags/theme')).toBeUndefined();
});

test('an entry with a ttl goes from all three', async () => {
  const { members } = await startCluster();
  const waits = members.map((member) => member.get('/v1/sets/codes/brief?wait=30s'));
  await members[0].post('/v1/sets/codes?id=lasting&ttl=1h', 'stays');
  await members[0].post('/v1/sets/codes?id=brief&ttl=3s', 'goes');
  for (const entry of await Promise.all(waits)) expect(entry).toMatchObject({ doc: 'goes' });
  for (const member of members) {
    await expect.poll(() => member.get('/v1/sets/codes/brief')).toBeUndefined();
    expect((await member.get('/v1/sets/codes')).items).toMatchObject([{ id: 'lasting' }]);
  }
});

test('a killed member is reported dead, and catches up when it is started again', async () => {
  const dev = await startCluster();
  const [first, second, third] = dev.members;
  await first.put('/v1/maps/m/kept', 'from the dead member');
  await first.put('/v1/maps/m/removed', 1);
  await first.post('/v1/sets/s?id=removed', 1);
  for (const member of [second, third]) await member.get('/v1/sets/s/removed?wait=30s');

  process.kill(first.pid, 'SIGKILL');
  await Promise.all(
    [second, third].map(async (member) => {
      await expect.poll(() => statusesSeenBy(member, first.address)).toEqual(['dead']);
    }),
  );
  await second.put('/v1/maps/m/later', 'while it was down');
  expect(await third.get('/v1/maps/m/later?wait=30s')).toBe('while it was down');
  await third.delete('/v1/maps/m/removed');
  await third.delete('/v1/sets/s/removed');
  await third.post('/v1/sets/s?id=later', 2);
  await second.get('/v1/sets/s/later?wait=30s');

  const [, flags] = await dev.printed(/Start it again.*\n.* serve (.*)\n/);
  const again = await startMember(flags.split(' '));
  expect(again.address).toBe(first.address);
  // No waiting here: a member that is ready has caught up.
  for (const member of [again, second, third]) {
    expect((await member.get('/v1/maps/m')).items).toEqual([
      { key: 'kept', value: 'from the dead member' },
      { key: 'later', value: 'while it was down' },
    ]);
    expect((await member.get('/v1/sets/s')).items).toEqual([{ id: 'later', doc: 2 }]);
  }
  expect((await again.post('/v1/sets/s?id=removed', 1)).status).toBe(409);
  await expect.poll(() => statusesSeenBy(third, first.address)).toContain('alive');
});

test('kill -9 is seen without waiting for a probe, and SIGTERM ends as left', async () => {
  // Rounds of ten minutes: within this test, only the closed links can tell of the crash.
  const flags = ['--swim', 'probeIntervalMs=600000,probeTimeoutMs=300'];
  const seed = await startMember(flags);
  const others = await Promise.all(
    [1, 2, 3].map(() => startMember([...flags, '--join', seed.address])),
  );
  const [stays, killed, leaver] = others;
  for (const member of [seed, ...others]) {
    await expect.poll(async () => (await member.get('/v1/stats')).links.open).toBe(3);
  }
  await leaver.kill('SIGTERM');
  await killed.kill('SIGKILL');
  for (const member of [seed, stays]) {
    await expect.poll(() => statusesSeenBy(member, killed.address)).toEqual(['dead']);
    await expect.poll(() => statusesSeenBy(member, leaver.address)).toEqual(['left']);
  }
});

test('tags from flags and variables are listed by the other member', async () => {
  const first = await startMember(['--tags', 'role=api', '--tags', '__proto__=x']);
  const second = await startMember(['--join', first.address], { UNCORDED_TAGS: 'zone=b' });
  const tagsSeenBy = async (member) =>
    (await member.get('/v1/members')).map(({ tags }) => JSON.stringify(tags)).sort();
  for (const member of [first, second]) {
    expect(await tagsSeenBy(member)).toEqual(['{"role":"api","__proto__":"x"}', '{"zone":"b"}']);
  }
});

test('a program that imports only @uncorded/crdt merges two maps', async () => {
  const program = `
    import { ORMap } from '@uncorded/crdt';
    const a = new ORMap(), b = new ORMap();
    a.set('colour', 'red');
    b.set('size', 9);
    a.merge(b.delta(a.summary()));
    b.merge(a.delta(b.summary()));
    console.log(a.get('size'), b.get('colour'));`;
  const result = await runProgram(program, { cwd: 'packages/crdt' });
  expect(result).toMatchObject({ code: 0, stdout: '9 red\n' });
});

test('a program that embeds a member joins, reads, and exits by itself after close', async () => {
  const [first, second, third] = (await startDev()).members;
  await first.put('/v1/maps/flags/theme', 'dark');
  await second.get('/v1/maps/flags/theme?wait=30s');
  await third.get('/v1/maps/flags/theme?wait=30s');
  const program = `
    const { createServer } = require('uncorded');
    const db = createServer({ host: '127.0.0.1', port: 0, join: ['${second.address}'], log: false });
    const flags = db.createMap('flags');
    db.ready.then(() => {
      console.log(flags.get('theme'));
      flags.set('farewell', 'bye');
      return db.close();
    });`;
  const result = await runProgram(program, { type: 'commonjs' });
  expect(result).toMatchObject({ code: 0, stdout: 'dark\n', stderr: '' });
  expect(await third.get('/v1/maps/flags/farewell?wait=30s')).toBe('bye');
});
