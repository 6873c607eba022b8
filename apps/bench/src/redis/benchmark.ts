import { availableParallelism } from 'node:os';
import type { Benchmark } from '../harness/benchmark.js';
import { count } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import { noTarget, type Row, ratioAtLeast, ratioAtMost, type Target } from '../harness/table.js';
import { Trial, takeTurns } from '../harness/trial.js';
import { DOCUMENT_BYTES } from '../harness/workload.js';
import { redisPrograms } from './servers.js';
import * as trials from './trials.js';

const ROUNDS = 3;

export const redis: Benchmark = {
  name: 'redis',
  summary: 'three members beside Redis with two replicas: reads, writes, latency, memory, filling',
  isDefault: true,
  programs: [...redisPrograms, packageProgram('ioredis')],
  async run(progress) {
    const bulk = new Trial(trials.oursInBulk);
    const theirBulk = new Trial(trials.redisInBulk);
    const plain = new Trial(trials.plainMapInBulk);
    const native = new Trial(trials.redisBenchmark);
    const sealed = new Trial(trials.oursWithSecret);
    const stored = new Trial(trials.oursWithDisk);
    const adding = new Trial(trials.oursAdding);
    const single = new Trial(trials.oursSingly);
    const theirSingle = new Trial(trials.redisSingly);
    await takeTurns(
      ROUNDS,
      [bulk, theirBulk, plain, sealed, adding, native, stored, single, theirSingle],
      progress,
    );

    const writes = bulk.median('writes', '/s');
    const table: [string, Row['ours'], Row['peer'], Target][] = [
      [
        '`get` among a million keys of a map',
        bulk.median('reads', '/s'),
        theirBulk.median('reads', '/s'),
        ratioAtLeast(50),
      ],
      [
        'The same in a set',
        adding.median('reads', '/s'),
        theirBulk.median('reads', '/s'),
        ratioAtLeast(50),
      ],
      [
        'The map, beside a plain `Map` and `JSON.parse`',
        bulk.median('reads', '/s'),
        plain.median('reads', '/s'),
        noTarget,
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
        'Replicated `add` with generated ids, beside that',
        adding.median('adds', '/s'),
        native.median('writes', '/s'),
        ratioAtLeast(1.25),
      ],
      [
        'The cores that those adds keep busy, beside all',
        adding.median('busyCores', 'cores'),
        count(availableParallelism()),
        noTarget,
      ],
      [
        'With a secret, beside ours without',
        sealed.median('writes', '/s'),
        writes,
        ratioAtLeast(0.85),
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
        ratioAtMost(0.75),
      ],
      [
        'The same, beside a plain `Map` that is filled from memory',
        bulk.median('fillMs', 'ms'),
        plain.median('fillMs', 'ms'),
        noTarget,
      ],
    ];
    const rows = table.map(([work, ours, peer, target]) => ({ work, ours, peer, target }));
    return { subject: 'Three members', peerName: 'Peer', rows };
  },
};
