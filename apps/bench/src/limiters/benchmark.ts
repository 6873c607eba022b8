import type { Benchmark } from '../harness/benchmark.js';
import { packageProgram } from '../harness/program.js';
import { Remote } from '../harness/remote.js';
import { type Row, ratioAtLeast } from '../harness/table.js';
import { inOwnFolder } from '../harness/trial.js';
import { redisPrograms, startRedis } from '../redis/servers.js';
import { alternate } from '../web/sides.js';
import type { LimiterCalls } from './limiter-process.js';

/** Each side's turn takes a few tenths of a second. */
const works = [
  { work: '`consume` from 64 callers', call: 'consumeRate', times: 2, ours: 20_000 },
  {
    work: 'A flood on one key that is over its limit',
    call: 'floodRate',
    times: 20,
    ours: 400_000,
  },
] as const;
const PEER_REQUESTS = 20_000;

const newApplication = () => new Remote<LimiterCalls>('limiter-process');

/** Gives one of three members, which does not lead. */
async function startOurs(hasVoters: boolean) {
  const members = [0, 1, 2].map(newApplication);
  const seeds: string[] = [];
  for (const member of members) seeds.push(await member.call('join', seeds, hasVoters));
  const leads = hasVoters ? await Promise.all(members.map((it) => it.call('seated'))) : [];
  return members.find((_, at) => !leads[at])!;
}

async function rowsOf(folder: string, hasVoters: boolean): Promise<Row[]> {
  const ours = await startOurs(hasVoters);
  const peer = newApplication();
  await peer.call('connect', (await startRedis(folder)).port);
  const rows: Row[] = [];
  for (const { work, call, times, ours: requests } of works) {
    const figures = await alternate(
      '/s',
      () => ours.call(call, requests),
      () => peer.call(call, PEER_REQUESTS),
    );
    rows.push({
      work,
      ...figures,
      target: ratioAtLeast(times),
    });
  }
  return rows;
}

export const limiterBenchmarks = [false, true].map(
  (hasVoters): Benchmark => ({
    name: hasVoters ? 'limiters-voters' : 'limiters',
    summary: `a limiter on three ${hasVoters ? 'voters' : 'members'}, beside rate-limiter-flexible on Redis`,
    isDefault: true,
    programs: [...redisPrograms, packageProgram('rate-limiter-flexible')],
    run: async () => ({
      subject: hasVoters ? 'Three voters' : 'Three members',
      peerName: 'rate-limiter-flexible on Redis',
      rows: await inOwnFolder((folder) => rowsOf(folder, hasVoters)),
    }),
  }),
);
