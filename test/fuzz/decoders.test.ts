import { randomInt } from 'node:crypto';
import { parseDuration } from '@uncorded/api/internal';
import { expect, test } from 'vitest';
import { Dice } from './mutate.js';
import { runCase } from './target.js';
import { atomicTargets } from './targets/atomic.js';
import { cacheTargets } from './targets/caches.js';
import { configurationTargets } from './targets/configuration.js';
import { crdtTargets } from './targets/crdt.js';
import { folderTargets } from './targets/data-folder.js';
import { healthTargets } from './targets/health.js';
import { linkTargets } from './targets/link.js';
import { originalTargets } from './targets/original.js';
import { presenceTargets } from './targets/presence.js';
import { sealTargets } from './targets/seal.js';
import { storeTargets } from './targets/store.js';
import { swimTargets } from './targets/swim.js';
import { topicTargets } from './targets/topics.js';

const targets = [
  ...swimTargets,
  ...sealTargets,
  ...linkTargets,
  ...storeTargets,
  ...topicTargets,
  ...presenceTargets,
  ...healthTargets,
  ...cacheTargets,
  ...atomicTargets,
  ...folderTargets,
  ...originalTargets,
  ...configurationTargets,
  ...crdtTargets,
];

/** `npm run fuzz` sets the duration. Without one, the same few seeds run each time. */
const { FUZZ_DURATION, SEED } = process.env;
const totalMs = FUZZ_DURATION ? parseDuration(FUZZ_DURATION) : 0;
if (totalMs === undefined) throw new Error(`"${FUZZ_DURATION}" is no duration. Try 30s or 10m.`);
const shareMs = totalMs / targets.length;

function* seedsFor({ quickCases }) {
  const run = totalMs > 0 ? randomInt(1, 2 ** 32) : 0;
  const endMs = performance.now() + shareMs;
  for (let index = 0; index < quickCases || performance.now() < endMs; index++) {
    yield `${run}-${index}`;
  }
}

for (const target of targets) {
  test(`bad input to ${target.name}`, { timeout: shareMs + 120_000 }, async () => {
    const decoder = await target.prepare();
    for (const [sample, bytes] of decoder.samples.entries()) {
      const isTaken = await decoder.feed(Buffer.from(bytes), { sample, dice: new Dice('sound') });
      expect(isTaken, `sample ${sample} is valid`).toBe(true);
    }
    if (SEED) return void (await runCase(target, decoder, SEED));

    const counts = { taken: 0, refused: 0 };
    for (const seed of seedsFor(target)) {
      counts[(await runCase(target, decoder, seed)) ? 'taken' : 'refused']++;
    }
    expect(counts.refused).toBeGreaterThan(0);
    if (totalMs > 0) console.log(`${counts.taken} taken, ${counts.refused} refused`);
  });
}
