import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/benchmark.js';
import { count, type Figure, median } from '../harness/figure.js';
import { namespacePrograms } from '../harness/namespace.js';
import { debianProgram } from '../harness/program.js';
import { never, type Row, ratioAtMost, type Table, type Target } from '../harness/table.js';
import { Cluster } from './cluster.js';
import { IdleCluster } from './idle-traffic.js';
import { type Side, serf, uncorded } from './sides.js';

/** A batch of new clusters for each. Every cluster has a join, a pause, and then this signal. */
const BATCH_SIGNALS = ['SIGKILL', 'SIGSTOP', 'SIGKILL', 'SIGSTOP'] as const;
const CLUSTERS_PER_BATCH = 5;
const IDLE_CLUSTERS = 3;
/** For the news of a join to die down. */
const SETTLE_MS = 3000;
const PAUSE_MS = 3000;
/** For any suspicion from the pause to be refuted or run out, and for local health to recover. */
const WATCH_MS = 10_000;
/** Both sides probe once a second, and a fault comes at a random point of that round. */
const ROUND_MS = 1000;

class Samples {
  readonly joinMs: number[] = [];
  readonly fatalPauses: boolean[] = [];
  readonly deathMs = { SIGKILL: [] as number[], SIGSTOP: [] as number[] };
  readonly idleBytesPerSecond: number[] = [];
}

interface Contender {
  side: Side;
  samples: Samples;
}

export const membership: Benchmark = {
  name: 'membership',
  summary: 'five member processes beside five Serf agents',
  isDefault: true,
  programs: [debianProgram('serf', ['serf', 'version']), ...namespacePrograms],
  async run(progress) {
    const ours = { side: uncorded, samples: new Samples() };
    const peer = { side: serf, samples: new Samples() };

    progress('starting the idle clusters');
    const idle = await startInTurns([ours, peer], IDLE_CLUSTERS, IdleCluster.start);
    const measureIdle = idle.map(async ({ cluster, samples }) => {
      samples.idleBytesPerSecond.push(await cluster.measure());
    });
    const runBatches = async () => {
      for (const [index, signal] of BATCH_SIGNALS.entries()) {
        progress(`batch ${index + 1} of ${BATCH_SIGNALS.length}`);
        await runBatch([ours, peer], signal);
      }
    };
    await Promise.all([runBatches(), ...measureIdle]);
    return tableOf(ours.samples, peer.samples);
  },
};

async function runBatch(contenders: Contender[], signal: 'SIGKILL' | 'SIGSTOP'): Promise<void> {
  // Starting is the only heavy work, so it is over before anything is timed.
  const trials = await startInTurns(contenders, CLUSTERS_PER_BATCH, Cluster.start);
  await sleep(SETTLE_MS);
  // A join takes milliseconds of processor time, so no two run at once.
  for (const { cluster, samples } of trials) samples.joinMs.push(await cluster.timeJoin());
  await Promise.all(
    trials.map(async ({ cluster, samples }) => {
      await sleep(SETTLE_MS + randomInt(ROUND_MS));
      samples.fatalPauses.push(await cluster.isPauseFatal(PAUSE_MS, WATCH_MS));
      await sleep(randomInt(ROUND_MS));
      samples.deathMs[signal].push(await cluster.timeDeath(signal));
      await cluster.end();
    }),
  );
}

/** Starts `each` clusters for every contender, and lists them with the contenders alternating. */
function startInTurns<Started>(
  contenders: Contender[],
  each: number,
  start: (side: Side) => Promise<Started>,
): Promise<{ cluster: Started; samples: Samples }[]> {
  const turns = Array.from({ length: each }, () => contenders).flat();
  return Promise.all(
    turns.map(async ({ side, samples }) => ({ cluster: await start(side), samples })),
  );
}

function tableOf(ours: Samples, peer: Samples): Table {
  const row = (work: string, target: Target, figureOf: (samples: Samples) => Figure): Row => ({
    work,
    target,
    ours: figureOf(ours),
    peer: figureOf(peer),
  });
  return {
    subject: 'Five processes',
    peerName: 'Serf',
    rows: [
      row('`kill -9`, until all report it dead', ratioAtMost(0.25), ({ deathMs }) =>
        median(deathMs.SIGKILL, 'ms'),
      ),
      row('`SIGSTOP`, until all report it dead', ratioAtMost(1), ({ deathMs }) =>
        median(deathMs.SIGSTOP, 'ms'),
      ),
      row(`Declared dead after a ${PAUSE_MS / 1000} s pause`, never, ({ fatalPauses }) =>
        count(fatalPauses.filter(Boolean).length, fatalPauses.length),
      ),
      row('A join, until all know it', ratioAtMost(1), ({ joinMs }) => median(joinMs, 'ms')),
      row('Idle traffic of a member', ratioAtMost(0.7), ({ idleBytesPerSecond }) =>
        median(idleBytesPerSecond, 'B/s'),
      ),
    ],
  };
}
