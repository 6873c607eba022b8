import { fileURLToPath } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { LOOPBACK } from '../harness/ports.js';
import { outputOf } from '../harness/program.js';
import { ratioAtMost } from '../harness/table.js';
import { msOf } from '../harness/timing.js';
import { Trial, takeTurns } from '../harness/trial.js';

const ROUNDS = 15;

/** The bundle that users install, from `apps/bench/dist`. */
const bundle = fileURLToPath(new URL('../../../dist/index.js', import.meta.url));
const program = `require(${JSON.stringify(bundle)}).createServer({ host: '${LOOPBACK}', port: 0 }).ready.then(() => process.exit())`;

export const startUp: Benchmark = {
  name: 'start-up',
  summary: 'a process that loads the package and gets a member ready, beside an empty one',
  isDefault: true,
  programs: [],
  async run() {
    const trialOf = (code: string) =>
      new Trial(async () => ({ ms: await msOf(() => outputOf([process.execPath, '-e', code])) }));
    const [ours, empty] = [trialOf(program), trialOf('0')];
    await takeTurns(ROUNDS, [ours, empty], () => {});
    const row = {
      work: 'Load, `createServer` and `ready`',
      ours: ours.median('ms', 'ms'),
      peer: empty.median('ms', 'ms'),
      target: ratioAtMost(6),
    };
    return { subject: 'Start-up', peerName: '`node -e 0`', rows: [row] };
  },
};
