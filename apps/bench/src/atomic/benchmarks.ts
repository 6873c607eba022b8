import type { Benchmark } from '../harness/benchmark.js';
import type { Child } from '../harness/child.js';
import { count, median } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import type { Remote } from '../harness/remote.js';
import { noTarget, type Row, ratioAtLeast, ratioAtMost } from '../harness/table.js';
import { nowUs } from '../harness/timing.js';
import { inOwnFolder } from '../harness/trial.js';
import { redisPrograms, startRedis } from '../redis/servers.js';
import { alternate } from '../web/sides.js';
import type { callsOn } from './callers.js';
import { besideRelease, withTwelveMembers } from './costs.js';
import { etcdProgram, fillVoters, replaceVoter, startEtcd, startVoters } from './groups.js';
import { leaseLine } from './lease-line.js';

const TMPFS = '/dev/shm';
const CALLERS = 64;
// What one turn does. Each takes a few tenths of a second.
const SINGLE_CALLS = 300;
const OUR_CALLS = 15_000;
const PEER_CALLS = 2000;
const FAILOVERS = 5;
const MANY_KEYS = 1_000_000;

type Caller = Pick<Remote<ReturnType<typeof callsOn>>, 'call'>;

async function besideEtcd(ours: Caller, etcd: Caller, isSynced: boolean): Promise<Row[]> {
  const time = (caller: Caller) => () => caller.call('medianUs', SINGLE_CALLS);
  const where = isSynced ? 'both on a synced disk' : 'beside etcd on tmpfs';
  return [
    {
      work: `One \`setIfAbsent\` at a time, ${where}`,
      ...(await alternate('µs', time(ours), time(etcd))),
      target: isSynced ? noTarget : ratioAtMost(0.5),
    },
    {
      work: `With 64 callers, ${where}`,
      ...(await alternate(
        '/s',
        () => ours.call('rate', isSynced ? PEER_CALLS : OUR_CALLS, CALLERS),
        () => etcd.call('rate', PEER_CALLS, CALLERS),
      )),
      target: isSynced ? noTarget : ratioAtLeast(8),
    },
  ];
}

async function failover(): Promise<Row> {
  const measure = (start: (folder: string) => Promise<{ caller: Caller; leader: Child }>) =>
    inOwnFolder(async (folder) => {
      const { caller, leader } = await start(folder);
      await caller.call('medianUs', SINGLE_CALLS);
      const killedAtUs = nowUs();
      await leader.end();
      return ((await caller.call('firstSuccessAtUs')) - killedAtUs) / 1000;
    }, TMPFS);
  const [ours, etcd]: [number[], number[]] = [[], []];
  while (ours.length < FAILOVERS) {
    ours.push(
      await measure(async () => {
        const { caller, leader } = await startVoters();
        return { caller, leader: leader.child };
      }),
    );
    etcd.push(await measure(startEtcd));
  }
  return {
    work: 'From `kill -9` of the leader until a call succeeds',
    ours: median(ours, 'ms'),
    peer: median(etcd, 'ms'),
    target: ratioAtMost(0.75),
  };
}

async function speed(): Promise<Row[]> {
  const inMemory = await inOwnFolder(async (folder) => {
    const [ours, etcd] = await Promise.all([startVoters(), startEtcd(folder)]);
    return besideEtcd(ours.caller, etcd.caller, false);
  }, TMPFS);
  const synced = await inOwnFolder(async (folder) => {
    const [ours, etcd] = await Promise.all([startVoters({ folder }), startEtcd(folder)]);
    return besideEtcd(ours.caller, etcd.caller, true);
  });
  return [...inMemory, await failover(), ...synced];
}

async function manyKeys(folder: string): Promise<Row[]> {
  const { client } = await startRedis(folder);
  const redisBefore = await client.call('memoryBytes');
  await client.call('makeKeys', MANY_KEYS);
  await client.call('write');
  const redisBytes = (await client.call('memoryBytes')) - redisBefore;

  const group = await startVoters();
  const { caller, other } = group;
  const before = await other.call('memoryBytes');
  await fillVoters(caller, MANY_KEYS);
  const bytes = (await other.call('memoryBytes')) - before;
  const bytesAKey = bytes / (await other.call('keyCount'));

  const { seat } = await replaceVoter(group);
  const startedAtUs = nowUs();
  const slowestMs = await seat();
  const seconds = ((nowUs() - startedAtUs) / 1e6).toFixed(1);
  return [
    {
      work: 'Bytes of memory for each of a million keys',
      ours: count(bytesAKey),
      peer: count(redisBytes / MANY_KEYS),
      target: ratioAtMost(1.5),
    },
    {
      work: `The slowest call, in ms, while a new voter catches up (${seconds} s)`,
      ours: count(slowestMs),
      target: { text: 'within the timeout', isMet: (ms) => ms < 5000 },
    },
  ];
}

const redis = [...redisPrograms, packageProgram('ioredis')];

export const atomicBenchmarks: Benchmark[] = [
  {
    name: 'atomic',
    summary: 'setIfAbsent and failover, beside etcd',
    isDefault: true,
    programs: [etcdProgram, packageProgram('etcd3')],
    run: async () => ({ subject: 'Three voters', peerName: 'Peer', rows: await speed() }),
  },
  {
    name: 'atomic-memory',
    summary: 'a million atomic keys, and a new voter that loads them',
    isDefault: false,
    programs: redis,
    run: async () => ({
      subject: 'Three voters',
      peerName: 'Redis',
      rows: await inOwnFolder(manyKeys),
    }),
  },
  besideRelease,
  withTwelveMembers,
  leaseLine,
];
