import { seededRandom } from '@uncorded/transport';
import { LRUCache } from 'lru-cache';
import type { Benchmark } from '../harness/benchmark.js';
import { formatNumber, median } from '../harness/figure.js';
import { Remote } from '../harness/remote.js';
import { type Row, ratioAtLeast, ratioAtMost } from '../harness/table.js';
import { inOwnFolder, Trial, takeTurns } from '../harness/trial.js';
import { redisPrograms, startRedis } from '../redis/servers.js';
import type { CacheCalls } from './cache-process.js';

const MIB = 1024 * 1024;
const ZIPF = { maxBytes: 10 * MIB, valueLength: 5000, exponent: 0.9, requests: 100_000, turn: 25 };

async function startMembers(count: number, maxBytes: number): Promise<Remote<CacheCalls>[]> {
  const members = Array.from({ length: count }, () => new Remote<CacheCalls>('cache-process'));
  const seed = await members[0]!.call('start', maxBytes);
  for (const member of members.slice(1)) await member.call('start', maxBytes, seed);
  return members;
}

function zipfTrace(keyCount: number): number[] {
  const random = seededRandom(1);
  let sum = 0;
  const sums = Array.from({ length: keyCount }, (_, rank) => {
    sum += (rank + 1) ** -ZIPF.exponent;
    return sum;
  });
  return Array.from({ length: ZIPF.requests }, () => {
    const drawn = random.fraction() * sum;
    return sums.findIndex((it) => it >= drawn);
  });
}

/** lru-cache counts only the values against its size. The first fifth of the trace warms both up. */
async function hitRatios(): Promise<Row> {
  const { maxBytes, valueLength, turn } = ZIPF;
  const members = await startMembers(3, maxBytes);
  const reference = new LRUCache<number, true>({ max: Math.floor(maxBytes / valueLength) });
  const trace = zipfTrace(10 * reference.max);
  const hits = { ours: 0, peer: 0, of: 0 };
  for (let at = 0; at < trace.length; at += turn) {
    const keys = trace.slice(at, at + turn);
    const ours = await members[(at / turn) % 3]!.call('play', keys, valueLength);
    const peer = keys.filter((key) => reference.get(key) ?? !reference.set(key, true)).length;
    if (at < trace.length / 5) continue;
    Object.assign(hits, { ours: hits.ours + ours, peer: hits.peer + peer, of: hits.of + turn });
  }
  const percent = (count: number) => (100 * count) / hits.of;
  const figure = (count: number) => ({
    value: percent(count),
    text: `${formatNumber(percent(count))}%`,
  });
  return {
    work: "Hits in a Zipf trace over ten times the cache's size, beside lru-cache",
    ours: figure(hits.ours),
    peer: figure(hits.peer),
    target: { text: 'within 5 points', isMet: (ours, peer) => ours >= peer - 5 },
  };
}

async function memory(size: string, lines: number): Promise<Row> {
  const maxBytes = 16 * MIB;
  const [member] = await startMembers(1, maxBytes);
  const figure = (bytes: number) => ({ value: bytes, text: `${formatNumber(bytes / MIB)} MiB` });
  return {
    work: `Memory after writing twenty times \`maxBytes\` in values of ${size}, beside \`maxBytes\``,
    ours: figure(await member!.call('growth', 20 * maxBytes, lines)),
    peer: figure(maxBytes),
    target: ratioAtMost(1.25),
  };
}

async function invalidation(): Promise<Row> {
  const [member] = await startMembers(1, 256 * MIB);
  const samples = { many: [] as number[], few: [] as number[] };
  for (let round = 0; round < 7; round++) {
    samples.many.push(await member!.call('invalidate', 100_000));
    samples.few.push(await member!.call('invalidate', 10));
  }
  return {
    work: '`invalidate` of a tag with 100,000 entries, beside one with ten',
    ours: median(samples.many, 'µs'),
    peer: median(samples.few, 'µs'),
    target: ratioAtMost(2),
  };
}

export const caches: Benchmark = {
  name: 'caches',
  summary: 'Hits, hit ratio, memory and invalidation of a cache',
  isDefault: true,
  programs: redisPrograms,
  async run(progress) {
    const ours = new Trial(async () =>
      (await startMembers(3, 256 * MIB))[0]!.call('hits', 3_000_000),
    );
    const redis = new Trial(async (folder) => {
      const { port } = await startRedis(folder);
      return { get: await new Remote<CacheCalls>('cache-process').call('redisHits', port, 50_000) };
    });
    await takeTurns(3, [ours, redis], progress);
    const hits = (['get', 'fetch'] as const).map((call) => ({
      work: `\`${call}\` that hits 5 kB, beside \`GET\` and \`JSON.parse\` from 64 callers`,
      ours: ours.median(call, 'a second'),
      peer: redis.median('get', 'a second'),
      target: ratioAtLeast(100),
    }));
    const rows = [
      ...hits,
      await inOwnFolder(hitRatios),
      await inOwnFolder(() => memory('1 kB', 8)),
      await inOwnFolder(() => memory('5 kB', 42)),
      await inOwnFolder(invalidation),
    ];
    return { subject: 'Caches', peerName: 'Peer', rows };
  },
};
