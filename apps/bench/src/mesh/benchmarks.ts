import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { type Figure, formatNumber, median } from '../harness/figure.js';
import { noSlower, releasedEntry } from '../harness/release.js';
import { noTarget, type Row, type Target } from '../harness/table.js';
import { inOwnFolder, Trial, takeTurns } from '../harness/trial.js';
import { Cluster } from './cluster.js';

const CURRENT = '@uncorded/node';
const PROCESSES = 4;
const ROUNDS = 3;
const FLAT = 1.25;

const LARGE_SIZE = 256;
/** Each then holds some 8,000 sockets. */
const LARGE_PROCESSES = 8;
/** On one address, 32,640 links would need more ports than Linux hands out. */
const ownIp = (process: number) => `127.0.1.${process + 1}`;
const SETTLE_MS = 10_000;
const IDLE_SECONDS = 10;
const WRITES = 5;

function startAtOnce(entry: string, size: number, progress: (note: string) => void) {
  return new Trial(async () => {
    const cluster = await Cluster.prepare(entry, size, PROCESSES);
    const seconds = (await cluster.link()) / 1000;
    progress(`${size} of ${entry === CURRENT ? 'ours' : 'the release'}: ${seconds.toFixed(1)} s`);
    const links = (size * (size - 1)) / 2;
    return {
      seconds,
      processorSeconds: (await cluster.total('processorUs')) / 1e6,
      bytesPerLink: (await cluster.total('bytesSent')) / links,
    };
  });
}

const mesh: Benchmark = {
  name: 'mesh',
  summary: '128 members on real sockets start at once, beside the last release',
  isDefault: false,
  programs: [],
  async run(progress) {
    const release = pathToFileURL(await releasedEntry()).href;
    const sidesAt = (size: number) => ({
      ours: startAtOnce(CURRENT, size, progress),
      peer: startAtOnce(release, size, progress),
    });
    const [few, many] = [sidesAt(32), sidesAt(128)];
    await takeTurns(ROUNDS, [few.ours, few.peer, many.ours, many.peer], progress);

    type Name = Parameters<typeof few.ours.median>[0];
    const compare = ({ ours, peer }: typeof few, name: Name, unit: string) => ({
      ours: ours.median(name, unit),
      peer: peer.median(name, unit),
      target: noTarget,
    });
    const bytesOfFew = compare(few, 'bytesPerLink', 'B');
    const flat: Target = {
      text: `at most ${FLAT} × ours at 32`,
      isMet: (ours) => ours <= FLAT * bytesOfFew.ours.value,
    };
    const rows = [
      { work: '32: until all are linked and agree', ...compare(few, 'seconds', 's') },
      { work: '128: the same', ...compare(many, 'seconds', 's'), target: noSlower },
      { work: '128: processor time', ...compare(many, 'processorSeconds', 's') },
      { work: '32: bytes for each link', ...bytesOfFew },
      { work: '128: the same', ...compare(many, 'bytesPerLink', 'B'), target: flat },
    ];
    return { subject: 'Members that start at once', peerName: 'Last release', rows };
  },
};

const once = (value: number, unit: string): Figure => ({
  value,
  text: `${formatNumber(value)} ${unit}`.trim(),
});

async function largeMesh(progress: (note: string) => void): Promise<Record<string, Figure>> {
  const cluster = await Cluster.prepare(CURRENT, LARGE_SIZE, LARGE_PROCESSES);
  /** Reads a meter now, and gives what each member has added to it since. */
  const watch = async (meter: Parameters<Cluster['total']>[0]) => {
    const before = await cluster.total(meter);
    return async () => ((await cluster.total(meter)) - before) / LARGE_SIZE;
  };
  const heap = await watch('memoryBytes');
  const resident = await watch('residentBytes');
  const descriptors = await watch('descriptors');
  progress('linking');
  const linkingMs = await cluster.link(ownIp);
  progress(`linked in ${formatNumber(linkingMs / 1000)} s; idling`);
  await sleep(SETTLE_MS);

  const bytes = await watch('bytesSent');
  const processorUs = await watch('processorUs');
  await sleep(IDLE_SECONDS * 1000);
  const idleMs = (await processorUs()) / 1000 / IDLE_SECONDS;
  const idleBytes = (await bytes()) / IDLE_SECONDS;

  const writesMs: number[] = [];
  while (writesMs.length < WRITES) writesMs.push(await cluster.write(`key ${writesMs.length}`));
  if (!(await cluster.isWhole())) throw new Error('The mesh did not stay whole.');
  return {
    'Start at once, until all are linked and agree': once(linkingMs / 1000, 's'),
    'A write, until all hold it': median(writesMs, 'ms'),
    'Each member: heap and buffers': once((await heap()) / 1e6, 'MB'),
    'Each member: resident memory': once((await resident()) / 1e6, 'MB'),
    'Each member: descriptors': once(await descriptors(), ''),
    'Each idle member: processor time': once(idleMs, 'ms/s'),
    'Each idle member: bytes sent': once(idleBytes, 'B/s'),
  };
}

const mesh256: Benchmark = {
  name: `mesh-${LARGE_SIZE}`,
  summary: `${LARGE_SIZE} members on real sockets: a write, and what each member costs`,
  isDefault: false,
  programs: [],
  async run(progress) {
    const figures = await inOwnFolder(() => largeMesh(progress));
    const rows = Object.entries(figures).map(
      ([work, ours]): Row => ({ work, ours, target: noTarget }),
    );
    return { subject: `${LARGE_SIZE} members`, peerName: '', rows };
  },
};

export const meshBenchmarks = [mesh, mesh256];
