import { count, formatNumber } from '../harness/figure.js';
import { longestPause } from '../harness/pause.js';
import { noTarget, type Row, ratioAtMost } from '../harness/table.js';
import { msOf } from '../harness/timing.js';
import { alternate } from '../web/sides.js';
import { type Side, startOurs, startPeer } from './sides.js';

const MANY = 1_000_000;
const FEW = 1000;
const FILL_STEP = 100_000;
const PROBES = 50;
/** An allowance for cache misses. A call that walked the queue would take hundreds of times as long. */
const MOST_SLOWDOWN = 1.5;

async function fill({ caller }: Side): Promise<void> {
  for (let held = 0; held < MANY; held += FILL_STEP) await caller.call('bulkRate', FILL_STEP);
}

async function bytesOfEach(side: Side): Promise<number> {
  const before = await side.memoryBytes();
  await fill(side);
  return ((await side.memoryBytes()) - before) / MANY;
}

/** In the rows of calls, the peer is a second group of ours with a short queue. */
export async function longQueue(folder: string): Promise<Row[]> {
  const peerBytes = await bytesOfEach(await startPeer(folder, false));
  const long = await startOurs(folder, false);
  const rows: Row[] = [
    {
      work: 'Bytes of memory for each of a million waiting jobs',
      ours: count(await bytesOfEach(long)),
      peer: count(peerBytes),
      target: ratioAtMost(1.25),
    },
  ];

  const short = await startOurs(folder, false);
  await short.caller.call('bulkRate', FEW);
  const besideShort = async (work: string, timeUs: (side: Side) => Promise<number>) => {
    const times = await alternate(
      'µs',
      () => timeUs(long),
      () => timeUs(short),
    );
    const target = ratioAtMost(MOST_SLOWDOWN);
    rows.push({ work: `${work}, beside ours with a thousand`, ...times, target });
  };
  for (const probe of await long.caller.call('probes'))
    await besideShort(probe, ({ caller }) => caller.call('probeUs', probe, PROBES));
  await besideShort('One job at a time', async ({ caller }) => {
    await caller.call('bulkRate', PROBES);
    return 1e6 / (await caller.call('workRate', PROBES, 1));
  });

  for (const call of ['drain', 'clean', 'obliterate'] as const) {
    if (call !== 'drain') await fill(long);
    let elapsedMs = 0;
    const pause = await longestPause(long.members, async () => {
      elapsedMs = await msOf(() => long.caller.call(call));
    });
    if ((await long.caller.call('waitingCount')) > 0) throw new Error(`${call} left some jobs.`);
    const detail = `${formatNumber(elapsedMs / 1000)} s; ${formatNumber(pause.ownMs)} ms less waits for a core`;
    const work = `The longest pause of a member, in ms, during \`${call}\` (${detail})`;
    rows.push({ work, ours: count(pause.ms), target: noTarget });
  }
  return rows;
}
