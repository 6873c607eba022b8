// Holds one member with the default limits, feeds it, and prints a line of JSON for each row.

import type { Report } from './benchmark.js';
import { type Cost, costOf } from './cost.js';
import { growths } from './growths.js';
import { refusals } from './refusals.js';
import { Subject } from './subject.js';

const TRIALS = 5;
/** A sample of growth repeats its call for about this long. */
const SAMPLE_MS = 100;

const print = (report: Report) => console.log(JSON.stringify(report));
const subject = await Subject.start();
try {
  for (const [work, prepare] of Object.entries(refusals(subject))) {
    const costs: Cost[] = [];
    while (costs.length < TRIALS) costs.push(await costOf(await prepare()));
    print({ work, costs });
  }
  for (const [work, prepare] of Object.entries(growths(subject))) {
    const [small, large] = [await prepare(1), await prepare(10)];
    await small();
    await large();
    const calls = Math.ceil(SAMPLE_MS / (await costOf(large, 3)).wallMs);
    const [tenth, costs]: [Cost[], Cost[]] = [[], []];
    while (costs.length < TRIALS) {
      // The same input in all on both sides, so that both pay for their garbage.
      tenth.push(await costOf(small, 10 * calls));
      costs.push(await costOf(large, calls));
    }
    print({ work, costs, tenth });
  }
} finally {
  await subject.close();
}
console.log('done');
