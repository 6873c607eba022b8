import type { Benchmark } from '../harness/benchmark.js';
import { count } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import { type Row, ratioAtLeast, ratioAtMost, type Target } from '../harness/table.js';
import { Trial, takeTurns } from '../harness/trial.js';
import { DOCUMENT_BYTES } from '../harness/workload.js';
import { redisPrograms } from './servers.js';
import * as trials from './trials.js';

const ROUNDS = 3;

const shortDelay: Target = { text: 'at most 25 ms', isMet: (ms) => ms <= 25 };

export const redis: Benchmark = {
  name: 'redis',
  summary: 'three members beside Redis with two replicas: reads, writes, latency, memory, filling',
  isDefault: true,
  programs: [...redisPrograms, packageProgram('ioredis')],
  async run(progress) {
    const bulk = new Trial(trials.oursInBulk);
    const theirBulk = new Trial(trials.redisInBulk);
    const native = new Trial(trials.redisBenchmark);
    const sealed = new Trial(trials.oursWithSecret);
    const stored = new Trial(trials.oursWithDisk);
    const expiring = new Trial(() => trials.oursExpiring(bulk.median('writes', '').value));
    const single = new Trial(trials.oursSingly);
    const theirSingle = new Trial(trials.redisSingly);
    await takeTurns(
      ROUNDS,
      [bulk, theirBulk, sealed, native, stored, expiring, single, theirSingle],
      progress,
    );

    const writes = bulk.median('writes', '/s');
    const table: [string, Row['ours'], Row['peer'], Target][] = [
      [
        '`get` among 10,000 keys, beside `GET`',
        single.median('reads', '/s'),
        theirSingle.median('reads', '/s'),
        ratioAtLeast(50),
      ],
      [
        'The same among a million',
        bulk.median('reads', '/s'),
        theirBulk.median('reads', '/s'),
        ratioAtLeast(50),
      ],
      [
        'Replicated writes, beside pipelined ioredis',
        writes,
        theirBulk.median('writes', '/s'),
        ratioAtLeast(1.5),
      ],
      [
        'The same, beside `redis-benchmark -P 64`',
        writes,
        native.median('writes', '/s'),
        ratioAtLeast(0.5),
      ],
      [
        'With a secret, beside ours without',
        sealed.median('writes', '/s'),
        writes,
        ratioAtLeast(0.8),
      ],
      [
        'With a disk, beside ours without',
        stored.median('writes', '/s'),
        writes,
        ratioAtLeast(0.4),
      ],
      [
        'One write, until readable elsewhere: median',
        single.median('medianUs', 'µs'),
        theirSingle.median('medianUs', 'µs'),
        ratioAtMost(1.5),
      ],
      [
        'The same: p99',
        single.median('p99Us', 'µs'),
        theirSingle.median('p99Us', 'µs'),
        ratioAtMost(1.5),
      ],
      [
        '`take` on another member, beside `GETDEL`',
        single.median('takeUs', 'µs'),
        theirSingle.median('takeUs', 'µs'),
        ratioAtMost(2),
      ],
      [
        "Bytes to a peer for one add, beside the document's",
        single.median('bytesEach', 'B'),
        count(DOCUMENT_BYTES),
        { text: 'at most 80 B more', isMet: (ours, size) => ours - size <= 80 },
      ],
      [
        'Memory for each of a million entries',
        bulk.median('memory', 'B'),
        theirBulk.median('memory', 'B'),
        ratioAtMost(1.25),
      ],
      [
        'A new member fills, beside a full sync',
        bulk.median('fillMs', 'ms'),
        theirBulk.median('fillMs', 'ms'),
        ratioAtMost(1),
      ],
      [
        `Event-loop delay while it fills: p99 (longest ${longest(bulk.results.map((it) => it.fillMaxMs))})`,
        bulk.median('fillP99Ms', 'ms'),
        undefined,
        shortDelay,
      ],
      [
        `The same while a million keys expire (longest ${longest(expiring.results.map((it) => it.maxMs))})`,
        expiring.median('p99Ms', 'ms'),
        undefined,
        shortDelay,
      ],
    ];
    const rows = table.map(([work, ours, peer, target]) => ({ work, ours, peer, target }));
    return { subject: 'Three members', peerName: 'Peer', rows };
  },
};

const longest = (samplesMs: number[]) => `${Math.round(Math.max(...samplesMs))} ms`;
