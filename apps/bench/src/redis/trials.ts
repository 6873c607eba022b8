import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { ServerOptions } from '@uncorded/node';
import { Remote } from '../harness/remote.js';
import { type StoreMember, startCluster, startMember } from '../harness/store-cluster.js';
import type { PlainMapCalls } from './plain-map-process.js';
import { runRedisBenchmark, startRedis, startServer } from './servers.js';

const KEYS = 1_000_000;
const SINGLE_CALLS = 10_000;

// Each trial starts its own processes, in a folder of its own, and gives its figures by name.

async function loadedCluster(optionsOf?: (index: number) => ServerOptions) {
  const members = await startCluster(3, optionsOf);
  const [writer, follower] = members as [StoreMember, StoreMember];
  const emptyBytes = await follower.call('memoryBytes');
  await writer.call('makeKeys', KEYS);
  const writes = await writer.call('write');
  await checkAllHold(members, 'sessions');
  return { writer, follower, emptyBytes, writes };
}

async function checkAllHold(members: StoreMember[], name: 'sessions' | 'codes') {
  for (const member of members) {
    if ((await member.call('size', name)) !== KEYS)
      throw new Error('A member lacks confirmed writes.');
  }
}

export async function oursInBulk() {
  const { writer, follower, emptyBytes, writes } = await loadedCluster();
  const memory = ((await follower.call('memoryBytes')) - emptyBytes) / KEYS;
  const reads = await writer.call('read', 'sessions', KEYS);
  const fillMs = await (await startMember()).call('fill', writer.address, KEYS);
  return { writes, memory, reads, fillMs };
}

export async function oursAdding() {
  const members = await startCluster(3);
  const processorUs = async () =>
    (await Promise.all(members.map((it) => it.call('processorUs')))).reduce((sum, us) => sum + us);
  const usBefore = await processorUs();
  const adds = await members[0]!.call('add', KEYS);
  const busyCores = (((await processorUs()) - usBefore) / 1e6) * (adds / KEYS);
  await checkAllHold(members, 'codes');
  return { adds, busyCores, reads: await members[0]!.call('read', 'codes', KEYS) };
}

export async function plainMapInBulk() {
  const plain = new Remote<PlainMapCalls>('plain-map-process');
  return { fillMs: await plain.call('fill', KEYS), reads: await plain.call('read', KEYS) };
}

export async function redisInBulk(folder: string) {
  const { client } = await startRedis(folder);
  const emptyBytes = await client.call('memoryBytes');
  await client.call('makeKeys', KEYS);
  const writes = await client.call('write');
  const memory = ((await client.call('memoryBytes')) - emptyBytes) / KEYS;
  const reads = await client.call('read', 3 * SINGLE_CALLS);
  return { writes, memory, reads, fillMs: await client.call('fill', await startServer(folder)) };
}

export async function redisBenchmark(folder: string) {
  return { writes: await runRedisBenchmark(await startRedis(folder), KEYS) };
}

export async function oursWithSecret() {
  const secret = randomBytes(32).toString('base64url');
  return { writes: (await loadedCluster(() => ({ secret }))).writes };
}

export async function oursWithDisk(folder: string) {
  return {
    writes: (await loadedCluster((index) => ({ dataDir: join(folder, `${index}`) }))).writes,
  };
}

export async function oursSingly() {
  const [a, b] = (await startCluster(3)) as [StoreMember, StoreMember];
  const { ids, bytesEach } = await a.call('addSingly', SINGLE_CALLS);
  const take = await b.call('take', ids);
  await b.call('echo');
  return {
    ...(await a.call('ping', SINGLE_CALLS)),
    takeUs: take.medianUs,
    bytesEach,
  };
}

export async function redisSingly(folder: string) {
  const { client } = await startRedis(folder);
  const take = await client.call('take', SINGLE_CALLS);
  return { ...(await client.call('ping', SINGLE_CALLS)), takeUs: take.medianUs };
}
