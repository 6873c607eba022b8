import { expect, test } from 'vitest';
import { startNode } from './support/processes.js';

const algorithms = ['sliding-window', 'fixed-window', 'token-bucket'];

/** Once all three have met, each makes 200 requests at once with each algorithm. */
const program = `
  import { setTimeout as sleep } from 'node:timers/promises';
  import { createServer } from 'uncorded';
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...JSON.parse(process.argv[1]) });
  await db.ready;
  console.log('ready', db.address);
  while (db.stats().links.open < 2 || db.quorum().state === 'waiting') await sleep(1);
  for (const algorithm of ${JSON.stringify(algorithms)}) {
    const limiter = db.createLimiter('burst ' + algorithm, { limit: 20, window: 36e6, algorithm });
    const verdicts = await Promise.all(Array.from({ length: 200 }, () => limiter.consume('ann')));
    console.log(algorithm, verdicts.filter(({ allowed }) => allowed).length, 'passed');
  }
`;

const start = (options) =>
  startNode(['--input-type=module', '--eval', program, JSON.stringify(options)]);

test.each([{}, { voters: 3 }])(
  'with %j, exactly 20 of 600 requests at once on three processes pass',
  async (options) => {
    const first = start(options);
    const [, join] = await first.printed(/ready (\S+)/);
    const members = [first, start({ ...options, join }), start({ ...options, join })];
    for (const algorithm of algorithms) {
      const lines = await Promise.all(
        members.map(({ printed }) => printed(new RegExp(`${algorithm} (\\d+) passed`))),
      );
      expect(lines.reduce((sum, [, passed]) => sum + Number(passed), 0)).toBe(20);
    }
  },
);
