import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/benchmark.js';
import { greatest } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import type { Remote } from '../harness/remote.js';
import { type Row, ratioAtLeast, ratioAtMost } from '../harness/table.js';
import { latencyOf } from '../harness/timing.js';
import { inOwnFolder } from '../harness/trial.js';
import { redisPrograms } from '../redis/servers.js';
import { alternate, startClients, startMembers, type Three } from './sides.js';
import type { WebClientCalls } from './web-client-process.js';

// What one turn does, in about a second or less.
const INCREMENTS = 100_000;
const SINGLE_COMMANDS = 3000;
const MESSAGES = 30_000;
const LONE_MESSAGES = 200;

const RATE_LIMIT_KEYS = 1_000_000;
/** Time enough to count them all within one window. */
const WINDOW_ENDS_IN_MS = 40_000;
const POLL_MS = 250;

const besideRedis = [...redisPrograms, packageProgram('ioredis')];

function benchmark(
  name: string,
  summary: string,
  programs: Benchmark['programs'],
  measure: (folder: string) => Promise<Row[]>,
): Benchmark {
  const run = async () => ({
    subject: 'Three members',
    peerName: 'Redis',
    rows: await inOwnFolder(measure),
  });
  return { name, summary, isDefault: true, programs, run };
}

async function sessions(folder: string): Promise<Row[]> {
  const [[member], [client]] = await Promise.all([startMembers(), startClients(folder)]);
  await client.call('logIn');
  const rates = await alternate(
    '/s',
    () => member.call('readAndTouch'),
    () => client.call('readAndTouch', SINGLE_COMMANDS),
  );
  return [{ work: 'Read and touch a session, beside `GETEX`', ...rates, target: ratioAtLeast(20) }];
}

async function hotCounter(): Promise<Row[]> {
  const [member, ...peers] = await startMembers();
  await member.call('incrementOneKey', INCREMENTS);
  const records: number[] = [];
  for (const peer of peers) {
    if ((await peer.call('totalCount')) !== INCREMENTS) throw new Error('A peer lacks increments.');
    records.push((await peer.call('store')).recordsMerged);
  }
  return [
    {
      work: '100,000 increments of one key in a turn',
      ours: greatest(records, 'record'),
      target: { text: '1 to each peer', isMet: (count) => count === 1 },
    },
  ];
}

async function counterMemory(): Promise<Row[]> {
  const members = await startMembers(WINDOW_ENDS_IN_MS);
  const memory = () => Promise.all(members.map((member) => member.call('memoryBytes')));
  const before = await memory();
  const grownMb = async () => (await memory()).map((bytes, at) => (bytes - before[at]!) / 1e6);
  for (let done = 0; done < RATE_LIMIT_KEYS; done += INCREMENTS) {
    await members[0].call('incrementNewKeys', INCREMENTS);
  }
  for (const member of members) {
    const { records } = await member.call('store');
    if (records !== RATE_LIMIT_KEYS) throw new Error('The window ended before all were counted.');
  }
  const fullMb = Math.round(Math.max(...(await grownMb())));
  for (const member of members) {
    while ((await member.call('store')).records > 0) await sleep(POLL_MS);
  }
  return [
    {
      work: `Memory left of a million counts (${fullMb} MB)`,
      ours: greatest(await grownMb(), 'MB'),
      target: { text: 'each at most 10 MB', isMet: (mb) => mb <= 10 },
    },
  ];
}

/** A publisher and two subscribers, of either side. */
type Parties = Three<
  Pick<Remote<Pick<WebClientCalls, 'expect' | 'arrivals' | 'publish' | 'publishSingly'>>, 'call'>
>;

/** Gives what `send` does, and the time at which both subscribers had each `step`th message. */
async function deliver<Sent>(parties: Parties, count: number, step: number, send: () => Sent) {
  const [, ...subscribers] = parties;
  await Promise.all(subscribers.map((it) => it.call('expect', count, step)));
  const sent = await send();
  const [first, second] = await Promise.all(subscribers.map((it) => it.call('arrivals')));
  return { sent, arrivedAtUs: first!.map((atUs, index) => Math.max(atUs, second![index]!)) };
}

async function messageRate(parties: Parties): Promise<number> {
  const send = () => parties[0].call('publish', MESSAGES);
  const { sent, arrivedAtUs } = await deliver(parties, MESSAGES, MESSAGES, send);
  return (MESSAGES / (arrivedAtUs[0]! - sent)) * 1e6;
}

async function loneMessageUs(parties: Parties): Promise<number> {
  const send = () => parties[0].call('publishSingly', LONE_MESSAGES);
  const { sent, arrivedAtUs } = await deliver(parties, LONE_MESSAGES, 1, send);
  return latencyOf(arrivedAtUs.map((atUs, index) => atUs - sent[index]!)).medianUs;
}

async function topics(folder: string): Promise<Row[]> {
  const [members, clients] = await Promise.all([startMembers(), startClients(folder)]);
  for (const member of members.slice(1)) await member.call('subscribe');
  for (const client of clients.slice(1)) await client.call('subscribe');
  const compare = (unit: string, measure: (parties: Parties) => Promise<number>) =>
    alternate(
      unit,
      () => measure(members),
      () => measure(clients),
    );
  return [
    {
      work: 'Messages to two others, beside `PUBLISH`',
      ...(await compare('/s', messageRate)),
      target: ratioAtLeast(1.5),
    },
    {
      work: 'A lone message, until both have it',
      ...(await compare('µs', loneMessageUs)),
      target: ratioAtMost(1),
    },
  ];
}

export const webBenchmarks = [
  benchmark('sessions', 'reading and touching sessions, beside GETEX', besideRedis, sessions),
  benchmark('hot-counter', 'the records sent for a burst on one key', [], hotCounter),
  benchmark('topics', 'messages to two subscribers, beside PUBLISH', besideRedis, topics),
  benchmark('counter-memory', 'what a million counts leave after their window', [], counterMemory),
];
