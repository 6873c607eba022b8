import { join } from 'node:path';
import type { Benchmark } from '../harness/benchmark.js';
import { count, type Figure, formatNumber, median } from '../harness/figure.js';
import { packageProgram } from '../harness/program.js';
import { never, noTarget, type Row, ratioAtLeast } from '../harness/table.js';
import { inOwnFolder } from '../harness/trial.js';
import { redisPrograms } from '../redis/servers.js';
import { SIZES, type Size } from './carts.js';
import { type Contender, startSides } from './sides.js';
import { MANY_CALLERS, type Shape, type Side, type Suite, type Work } from './suite.js';
import { allSuites } from './suites.js';
import { targetOf } from './targets.js';

/** Until V8 has compiled a call's path, on cores that the members keep busy, a rate is far below its last. */
const WARM_UP_MS = Number(process.env.WARM_UP_MS ?? 1200);
/** A row that has a target, or was asked for, gets more time. */
const PACES = {
  quick: { warmUpMs: 25, turns: 3, turnMs: 20 },
  careful: { warmUpMs: WARM_UP_MS, turns: 5, turnMs: 150 },
};
/** For the first row of new processes. */
const FIRST_WARM_UP_MS = 1000;
/** The most that a turn holds, if each call has a key of its own. */
const NEW_KEYS = { count: 10_000, bytes: 26_000_000 };

const { ROWS, PROFILE } = process.env;

interface Planned extends Work {
  shape: Shape;
  /** The name of its row, for each of our sides. */
  names: [Side, string][];
}

const isChosen = (name: string) =>
  ROWS === 'targets' ? targetOf(name) !== undefined : new RegExp(ROWS ?? '').test(name);

function* plan(suite: Suite): Generator<Planned> {
  for (const [call, [shape]] of Object.entries(suite.calls)) {
    for (const size of Object.keys(SIZES).slice(0, shape.isSized ? undefined : 1) as Size[]) {
      for (const callers of [1, MANY_CALLERS]) {
        const title = `${suite.name} ${call}${shape.isSized ? `, ${size}` : ''}, ${callers} at once`;
        const names = (Object.keys(suite.open) as Side[])
          .filter((side) => side !== 'redis' && !(side === 'client' && shape.isLocal))
          .map((side): [Side, string] => [side, `${side}: ${title}`])
          .filter(
            ([side, name]) => isChosen(name) && (side !== 'leader' || ROWS || targetOf(name)),
          );
        if (names.length > 0) yield { suite: suite.name, call, size, callers, shape, names };
      }
    }
  }
}

/** One side's turns at one work. Each turn's length follows from the rate of the last. */
class Turns {
  readonly #side: Contender;
  readonly #work: Planned;
  readonly #turnMs: number;
  #count: number;
  #samples: { rate: number; processorUs: number }[] = [];

  constructor(side: Contender, work: Planned, turnMs: number) {
    this.#side = side;
    this.#work = work;
    this.#turnMs = turnMs;
    this.#count = Math.max(work.callers, 8);
  }

  /** Also until a turn has about its full length. */
  async warmUp(ms: number): Promise<void> {
    await this.#side.processes[0].call('begin', this.#work);
    const endsAtMs = performance.now() + ms;
    for (let last = 0; this.#count > 2 * last || performance.now() < endsAtMs; ) {
      last = this.#count;
      await this.take();
    }
    this.#samples = [];
  }

  /** A `WAIT` blocks its connection. So Redis gets the better of one for all callers, and one each. */
  async chooseConnections(): Promise<void> {
    const [caller] = this.#side.processes;
    await this.take();
    await caller.call('useConnections', MANY_CALLERS);
    await this.take();
    await this.take();
    const [shared, , own] = this.#samples.splice(0);
    if (shared!.rate > own!.rate) await caller.call('useConnections', 1);
  }

  async take(): Promise<void> {
    const [caller] = this.#side.processes;
    const { callers, shape, size } = this.#work;
    const made = this.#count;
    await caller.call('prepare', made);
    const usBefore = await this.#side.processorUs();
    const ms = await caller.call('turn', made);
    const processorUs = ((await this.#side.processorUs()) - usBefore) / made;
    this.#samples.push({ rate: (made / ms) * 1000, processorUs });
    const most =
      shape.keys === 'new' ? Math.min(NEW_KEYS.count, NEW_KEYS.bytes / SIZES[size]) : 1e7;
    this.#count = Math.ceil(Math.max(callers, Math.min((made / ms) * this.#turnMs, most)));
  }

  async end(): Promise<Figure> {
    await this.#side.processes[0].call('end');
    const of = (name: 'rate' | 'processorUs') =>
      median(
        this.#samples.map((sample) => sample[name]),
        '/s',
      );
    const rate = of('rate');
    return { ...rate, text: `${rate.text}, ${formatNumber(of('processorUs').value)} µs` };
  }
}

/** Runs `work`, and with `PROFILE` saves a profile of each process in that folder. */
async function profiled(
  processes: Contender['processes'],
  name: string,
  work: () => Promise<void>,
) {
  if (!PROFILE) return work();
  for (const it of processes) await it.call('startProfile');
  await work();
  for (const [index, it] of processes.entries()) {
    await it.call('saveProfile', join(PROFILE, `${name.replace(/\W+/g, '-')}.${index}.cpuprofile`));
  }
}

async function measure(sides: Partial<Record<Side, Contender>>, work: Planned, isCold: boolean) {
  const isCareful = ROWS || work.names.some(([, name]) => targetOf(name));
  const { warmUpMs, turns, turnMs } = isCareful ? PACES.careful : PACES.quick;
  // One large value for each of many callers takes longer than all the quick turns together.
  const isLong = !isCareful && work.callers * SIZES[work.size] > 1e6;
  const contenders = [...work.names.map(([side]) => sides[side]!), sides.redis!];
  const all = contenders.map((side) => new Turns(side, work, turnMs));
  for (const side of all) await side.warmUp(isCold && !isCareful ? FIRST_WARM_UP_MS : warmUpMs);
  if (work.callers > 1 && !isLong) await all.at(-1)!.chooseConnections();
  await profiled(contenders[0]!.processes, work.names[0]![1], async () => {
    for (let turn = 0; turn < (isLong ? 1 : turns); turn++)
      for (const side of all) await side.take();
  });
  const figures: Figure[] = [];
  for (const side of all) figures.push(await side.end());
  return work.names.map(([, name], index): Row => {
    const least = targetOf(name);
    const target = least ? ratioAtLeast(least) : noTarget;
    return { work: name, ours: figures[index]!, peer: figures.at(-1)!, target };
  });
}

const ratioOf = ({ ours, peer }: Row) => ours.value / peer!.value;

export const calls: Benchmark = {
  name: 'calls',
  summary: 'every call of every kind, through a member, the client and each adapter, beside Redis',
  isDefault: true,
  programs: [...redisPrograms, packageProgram('ioredis')],
  async run(progress) {
    const rows: Row[] = [];
    const failures: Row[] = [];
    for (const suite of await allSuites()) {
      const works = [...plan(suite)];
      if (works.length === 0) continue;
      const hasClient = works.some(({ names }) => names.some(([side]) => side === 'client'));
      await inOwnFolder(async (folder) => {
        const sides = await startSides(suite, hasClient, folder);
        for (const work of works) {
          for (const row of await measure(sides, work, work === works[0])) {
            progress(`${row.work}: ${formatNumber(ratioOf(row))} ×`);
            rows.push(row);
          }
        }
      }).catch((error) => {
        // The other kinds are still worth their minutes.
        progress(`${suite.name} failed: ${error.message}`);
        failures.push({ work: `${suite.name}: failures`, ours: count(1), target: never });
      });
    }
    if (rows.length + failures.length === 0) throw new Error(`No row's name matches ROWS=${ROWS}.`);
    rows.sort((a, b) => ratioOf(a) - ratioOf(b));
    rows.unshift(...failures);
    return { subject: 'Rate, and processor time for each call', peerName: 'Redis', rows };
  },
};
