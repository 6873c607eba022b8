import type { Benchmark } from '../harness/benchmark.js';
import { median } from '../harness/figure.js';
import { noTarget, type Row, ratioAtLeast } from '../harness/table.js';
import { inOwnFolder } from '../harness/trial.js';
import { requestRate, wrk } from '../harness/wrk.js';
import { redisPrograms, startServer } from '../redis/servers.js';
import { loginSync } from './login-sync.js';
import { newSite, startMembers } from './sites.js';

/** Many short turns, since a shared machine changes its speed from one second to the next. */
const TURNS = 9;
const WARM_UP_TURNS = 5;

const LIMIT = 5;
const BURST = 30;
const BURSTS = 200;
const WARM_UP_BURSTS = 50;

/** Logs in, and gives what measures that user's requests. Without the session they would fail. */
async function visitorOf(url: string) {
  const response = await fetch(`${url}/login`);
  await response.arrayBuffer();
  const [cookie] = response.headers.getSetCookie()[0]!.split(';');
  return (connections: number) => requestRate(`${url}/me`, connections, `Cookie: ${cookie}`);
}

async function sessionRows(folder: string, progress: (note: string) => void): Promise<Row[]> {
  const [member] = await startMembers();
  const visitors = [
    await visitorOf(await member!.call('serveFromMember')),
    await visitorOf(await newSite().call('serveFromRedis', await startServer(folder))),
    await visitorOf(await newSite().call('serveFromMemory')),
  ];
  const measure = async (connections: number) => {
    progress(`${TURNS} turns each, with -c${connections}`);
    const rates = visitors.map((): number[] => []);
    for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
      for (const [side, visit] of visitors.entries()) rates[side]!.push(await visit(connections));
    }
    const [ours, redis, memory] = rates.map((it) => median(it.slice(WARM_UP_TURNS), '/s'));
    return { ours: ours!, redis, memory };
  };
  const many = await measure(32);
  const one = await measure(1);
  const rows = [
    ['1 connection, beside connect-redis', one.ours, one.redis, ratioAtLeast(1.5)],
    ['1 connection, beside `MemoryStore`', one.ours, one.memory, noTarget],
    ['32 connections, beside connect-redis', many.ours, many.redis, noTarget],
    ['32 connections, beside `MemoryStore`', many.ours, many.memory, ratioAtLeast(1)],
  ] as const;
  return rows.map(([work, ours, peer, target]) => ({ work, ours, peer, target }));
}

async function overshootRows(): Promise<Row[]> {
  const members = await startMembers();
  const urls = await Promise.all(members.map((member) => member.call('serveLimited', LIMIT)));
  const passes = async (client: number, turn: number) => {
    const response = await fetch(`${urls[turn % urls.length]}/${client}`);
    await response.arrayBuffer();
    if (![200, 429].includes(response.status)) throw new Error(`A site said ${response.status}.`);
    return response.ok;
  };
  const counts: number[] = [];
  for (let client = 0; client < WARM_UP_BURSTS + BURSTS; client++) {
    const burst = Array.from({ length: BURST }, (_, turn) => passes(client, turn));
    counts.push((await Promise.all(burst)).filter(Boolean).length);
  }
  const work = `Of a burst of ${BURST}, with a limit of ${LIMIT} and \`exact: false\``;
  return [{ work, ours: median(counts.slice(WARM_UP_BURSTS), 'pass'), target: noTarget }];
}

export const expressBenchmarks: Benchmark[] = [
  {
    name: 'express-session',
    summary: 'Express with rolling sessions under wrk, beside connect-redis and MemoryStore',
    isDefault: true,
    programs: [wrk, ...redisPrograms],
    run: async (progress) => ({
      subject: 'Express with rolling sessions',
      peerName: 'Peer',
      rows: await inOwnFolder((folder) => sessionRows(folder, progress)),
    }),
  },
  loginSync,
  {
    name: 'rate-limit-overshoot',
    summary: 'how many of a burst pass a rate limit that is not exact',
    isDefault: true,
    programs: [],
    run: async () => ({
      subject: 'Three members',
      peerName: 'Peer',
      rows: await inOwnFolder(overshootRows),
    }),
  },
];
