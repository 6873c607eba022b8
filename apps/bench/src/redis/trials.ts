import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { ServerOptions } from '@uncorded/node';
import { type StoreMember, startCluster, startMember } from '../harness/store-cluster.js';
import { runRedisBenchmark, startRedis, startServer } from './servers.js';

const KEYS = 1_000_000;
/** These fit in the processor's caches. */
const FEW_KEYS = 10_000;
const SINGLE_CALLS = 10_000;

// Each trial starts its own processes, in a folder of its own, and gives its figures by name.

async function loadedCluster(optionsOf?: (index: number) => ServerOptions, expiresInMs?: number) {
  const members = await startCluster(3, optionsOf);
  const [writer, follower] = members as [StoreMember, StoreMember];
  const emptyBytes = await follower.call('memoryBytes');
  await writer.call('makeKeys', KEYS);
  const expiry = expiresInMs === undefined ? {} : { expiresAt: Date.now() + expiresInMs };
  const writes = await writer.call('write', expiry);
  for (const member of members) {
    if ((await member.call('size')) !== KEYS) throw new Error('A member lacks confirmed writes.');
  }
  return { members, writer, follower, emptyBytes, writes };
}

/** Of the member whose event loop fared worst. */
async function worstDelay<T>(members: StoreMember[], work: () => Promise<T>) {
  await Promise.all(members.map((member) => member.call('startDelay')));
  const result = await work();
  const delays = await Promise.all(members.map((member) => member.call('stopDelay')));
  const worst = (name: 'p99Ms' | 'maxMs') => Math.max(...delays.map((delay) => delay[name]));
  return { result, p99Ms: worst('p99Ms'), maxMs: worst('maxMs') };
}

export async function oursInBulk() {
  const { members, writer, follower, emptyBytes, writes } = await loadedCluster();
  const memory = ((await follower.call('memoryBytes')) - emptyBytes) / KEYS;
  const reads = await writer.call('read', KEYS);
  const newcomer = await startMember();
  const fill = await worstDelay([...members, newcomer], () =>
    newcomer.call('fill', writer.address, KEYS),
  );
  return {
    writes,
    memory,
    reads,
    fillMs: fill.result,
    fillP99Ms: fill.p99Ms,
    fillMaxMs: fill.maxMs,
  };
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

/** All keys expire at one instant, on all three members, shortly after the last is written. */
export async function oursExpiring(writesPerSecond: number) {
  const expiresInMs = (KEYS / writesPerSecond) * 1000 * 1.5 + 1000;
  const { members } = await loadedCluster(undefined, expiresInMs);
  const delays = await Promise.all(members.map((member) => member.call('delayWhileExpiring')));
  return {
    p99Ms: Math.max(...delays.map(({ p99Ms }) => p99Ms)),
    maxMs: Math.max(...delays.map(({ maxMs }) => maxMs)),
  };
}

export async function oursSingly() {
  const [a, b] = (await startCluster(3)) as [StoreMember, StoreMember];
  await a.call('makeKeys', FEW_KEYS);
  await a.call('write');
  const reads = await a.call('read', KEYS);
  const { ids, bytesEach } = await a.call('addSingly', SINGLE_CALLS);
  const take = await b.call('take', ids);
  await b.call('echo');
  return { ...(await a.call('ping', SINGLE_CALLS)), takeUs: take.medianUs, bytesEach, reads };
}

export async function redisSingly(folder: string) {
  const { client } = await startRedis(folder);
  await client.call('makeKeys', FEW_KEYS);
  await client.call('write');
  const reads = await client.call('read', 3 * SINGLE_CALLS);
  const take = await client.call('take', SINGLE_CALLS);
  return { ...(await client.call('ping', SINGLE_CALLS)), takeUs: take.medianUs, reads };
}
