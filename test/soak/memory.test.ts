import { expect, test } from 'vitest';
import { startNode } from '../support/processes.js';
import { dataFolders, isFull, timeoutMs } from './cluster.js';

const MIB = 2 ** 20;
const GIB = 2 ** 30;
/** Sizes of a container. In the larger, small records reach the heap's limit first. */
const SMALL = GIB;
const LARGE = 8 * GIB;

/** More than the heap could hold, for kinds that are never refused. */
const COUNTS = {
  tiny: 1_000_000,
  'non-ASCII keys': 1_000_000,
  '1.5 kB': 300_000,
  'non-ASCII': 150_000,
  'long keys': 60_000,
  'long non-ASCII keys': 30_000,
  '20 kB': 15_000,
  '900 kB': 400,
  '15 MB': 40,
};
const KEY_SHAPES = ['tiny', 'non-ASCII keys', 'long keys', 'long non-ASCII keys'];
const SHAPES = Object.keys(COUNTS);
const SHAPES_BY_KIND = {
  map: SHAPES,
  'contested map': ['tiny'],
  'watched map': ['tiny', '20 kB'],
  'listed map': ['tiny', 'long keys'],
  set: SHAPES,
  'expiring set': KEY_SHAPES,
  'session map': SHAPES,
  guests: ['tiny', '20 kB'],
  logouts: KEY_SHAPES,
  counters: KEY_SHAPES,
  'many terms': ['tiny'],
  topics: SHAPES.filter((shape) => shape !== '15 MB'),
  'atomic map': SHAPES,
  'atomic maps': ['tiny'],
  leases: ['tiny', 'long keys'],
};
const NEVER_FULL = ['topics', 'guests'];
const isAtomic = (kind) => kind.startsWith('atomic') || kind === 'leases';

function startProcess(containerBytes, file = 'memory-member.mjs') {
  const program = [`test/soak/${file}`, `${containerBytes}`];
  const { child, ended } = startNode(['--max-old-space-size=256', ...program], { ipc: true });
  const calls = new Map();
  child.on('message', ({ id, result }) => calls.get(id)(result));
  const death = ended.then(({ stderr }) => Promise.reject(new Error(`A member ended: ${stderr}`)));
  death.catch(() => {});
  const call = (name, ...args) => {
    const answer = new Promise((resolve) => calls.set(calls.size, resolve));
    child.send({ id: calls.size - 1, name, args }, () => {});
    return Promise.race([answer, death]);
  };
  return Object.assign(call, { death, child });
}

async function untilAgreed(members) {
  for (;;) {
    const looks = await Promise.all(members.map((member) => member('look')));
    if (looks.every(({ state, links }) => state === looks[0].state && links === 2)) return looks;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
}

/** Writes until each kind is refused, and then overwrites. With a disk, one member starts again. */
async function trial({ kinds, shape, writers, hasDisk, perTurn = Infinity, container = SMALL }) {
  const folderOf = dataFolders();
  const members = [0, 1, 2].map(() => startProcess(container));
  const start = (at, join) => {
    const voters = kinds.some(isAtomic) ? 3 : undefined;
    return members[at](
      'start',
      { join, voters, dataDir: hasDisk ? folderOf(at) : undefined },
      kinds,
    );
  };
  const seed = await start(0, []);
  await Promise.all([1, 2].map((at) => start(at, [seed])));
  await untilAgreed(members);

  const count = COUNTS[shape] * (kinds.some((kind) => NEVER_FULL.includes(kind)) ? 1 : 20);
  const plan = { shape, count, perTurn, rewrites: isFull ? 1 : 0 };
  const writing = Promise.all(members.slice(0, writers).map((member) => member('write', plan)));
  const [outcomes] = await Promise.race([writing, ...members.map(({ death }) => death)]);
  for (const [at, kind] of kinds.entries()) {
    if (NEVER_FULL.includes(kind)) expect(outcomes[at].written).toBeGreaterThan(0);
    else expect(outcomes[at].refusal).toMatch(/raise limits\.max/);
  }
  const looks = await untilAgreed(members);
  if (hasDisk) {
    await members[2]('close');
    members[2] = startProcess(container);
    await start(2, [seed]);
    looks.push((await untilAgreed(members))[2]);
  }
  const peakOf = (name) => Math.max(...looks.map((look) => look[name]));
  const peaks = `heap ${(peakOf('peakHeap') / MIB) | 0} MiB, process ${peakOf('peakKib') >> 10} MiB`;
  console.log(`${outcomes.map(({ written }) => written)} written; at most: ${peaks}`);
  return outcomes;
}

const options = { timeout: timeoutMs };

test.for([
  [['map', 'session map'], /largest collection is "data".*maxBytes/],
  [['atomic map'], /largest map is "data"/],
  [['topics'], /^$/],
])('with a heap of 256 MB, three members all write to %j', options, async ([kinds, refusal]) => {
  const [outcome] = await trial({ kinds, shape: '20 kB', writers: 3, hasDisk: false, perTurn: 20 });
  expect(outcome.refusal ?? '').toMatch(refusal);
});

test('a burst of large atomic writes is refused within the heap', options, () =>
  trial({ kinds: ['atomic map'], shape: '900 kB', writers: 1, hasDisk: false }),
);

test('with every budget full, a follower catches up by a snapshot', options, async () => {
  const members = [0, 1, 2].map(() => startProcess(SMALL, 'full-heap-member.mjs'));
  const seed = await members[0]('start', []);
  await Promise.all(members.slice(1).map((member) => member('start', [seed])));
  for (const member of members) expect(await member('fillOwn')).toMatch(/limits\.maxTracked/);
  const limits = [
    'maxHeapBytes',
    'maxAtomicBytes',
    'maxLimiterBytes',
    'maxJobBytes',
    'no job starts',
  ];
  expect(await members[0]('fillShared')).toEqual(limits.map((it) => expect.stringContaining(it)));

  const follower = members[(await members[1]('look')).role === 'leader' ? 2 : 1];
  const before = await follower('look');
  const overwrites = 5000;
  follower.child.kill('SIGSTOP');
  await members[0]('moveOn', overwrites).finally(() => follower.child.kill('SIGCONT'));
  await expect.poll(() => follower('look'), { timeout: 60_000 }).toMatchObject({ isPaused: true });
  // Only a snapshot skips changes.
  expect((await follower('look')).changes - before.changes).toBeLessThan(overwrites);
});

/** Each shape from one writer and from three, and with a disk in one of the two. */
const trials = Object.entries(SHAPES_BY_KIND).flatMap(([kind, shapes]) =>
  shapes.flatMap((shape, at) => [
    [kind, shape, 1, at % 2 === 0],
    [kind, shape, 3, at % 2 === 1],
  ]),
);

if (isFull) {
  test.for(trials)('%s, %s, from %i, disk %s', options, async ([kind, shape, writers, hasDisk]) => {
    // A lone writer never pauses. Three do, or they would be taken for dead.
    // Only a few large atomic writes may wait at once, so it takes several bursts to fill the tier.
    const longest = isAtomic(kind) ? 5 * COUNTS[shape] : Infinity;
    const perTurn = writers === 1 && kind !== 'topics' ? longest : Math.ceil(COUNTS[shape] / 10);
    const container = shape === 'tiny' ? LARGE : SMALL;
    await trial({ kinds: [kind], shape, writers, hasDisk, perTurn, container });
  });
}
