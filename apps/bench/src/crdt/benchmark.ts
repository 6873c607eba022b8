import type { Benchmark } from '../harness/benchmark.js';
import { packageProgram } from '../harness/program.js';
import { Remote } from '../harness/remote.js';
import { ratioAtLeast } from '../harness/table.js';
import { Trial, takeTurns } from '../harness/trial.js';
import type { MapCalls } from './map-process.js';

const ROUNDS = 3;

export const crdt: Benchmark = {
  name: 'crdt',
  summary: "ORMap beside Yjs's Y.Map",
  isDefault: true,
  programs: [packageProgram('yjs')],
  async run(progress) {
    const trialOf = (side: keyof MapCalls) =>
      new Trial(() => new Remote<MapCalls>('map-process').call(side));
    const [ours, yjs] = [trialOf('ours'), trialOf('yjs')];
    await takeTurns(ROUNDS, [ours, yjs], progress);
    const row = (work: string, name: 'sets' | 'merges', least: number) => ({
      work,
      ours: ours.median(name, '/s'),
      peer: yjs.median(name, '/s'),
      target: ratioAtLeast(least),
    });
    return {
      subject: '`ORMap`',
      peerName: '`Y.Map`',
      rows: [row('Sets', 'sets', 3), row('Merges', 'merges', 5)],
    };
  },
};
