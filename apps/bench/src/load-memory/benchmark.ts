import { cp } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { releasedEntry } from '../harness/release.js';
import { Remote } from '../harness/remote.js';
import { noTarget, type Target } from '../harness/table.js';
import { inOwnFolder, Trial, takeTurns } from '../harness/trial.js';
import type { LoadCalls } from './load-process.js';

const CURRENT = '@uncorded/node';
const KEYS = 1_000_000;
const ROUNDS = 3;
const TWICE: Target = { text: 'ours at most 2', isMet: (ours) => ours <= 2 };

const newProcess = () => new Remote<LoadCalls>('load-process');

/** Each load gets a copy, since LevelDB tidies a folder as it opens it. */
function loading(entry: string, filled: string) {
  return new Trial(async (folder) => {
    await cp(filled, folder, { recursive: true });
    const { ms, peakBytes, liveBytes } = await newProcess().call('load', entry, folder, KEYS);
    return { ms, peak: peakBytes / 1e6, live: liveBytes / 1e6, ratio: peakBytes / liveBytes };
  });
}

export const loadMemory: Benchmark = {
  name: 'load-memory',
  summary: 'peak resident memory while a million keys load from disk, beside the last release',
  isDefault: false,
  programs: [],
  run: (progress) =>
    inOwnFolder(async (filled) => {
      progress('filling a folder');
      const filler = newProcess();
      await filler.call('fill', CURRENT, filled, KEYS);
      await filler.child.end();
      const ours = loading(CURRENT, filled);
      const released = loading(pathToFileURL(await releasedEntry()).href, filled);
      await takeTurns(ROUNDS, [ours, released], progress);
      const compare = (name: Parameters<typeof ours.median>[0], unit: string) => ({
        ours: ours.median(name, unit),
        peer: released.median(name, unit),
        target: noTarget,
      });
      const rows = [
        { work: 'Peak resident memory, above that at the start', ...compare('peak', 'MB') },
        { work: 'Live data: heap and buffers after a collection', ...compare('live', 'MB') },
        { work: 'The peak over the live data', ...compare('ratio', '×'), target: TWICE },
        { work: 'Until ready', ...compare('ms', 'ms') },
      ];
      return { subject: 'A million keys load from disk', peerName: 'Last release', rows };
    }),
};
