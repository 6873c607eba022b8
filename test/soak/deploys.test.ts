import { describe, expect, test } from 'vitest';
import { dataFolders, isFull, timeoutMs } from './cluster.js';
import { Deployment, OWN_LISTENER } from './deployment.js';
import { Visitors } from './visitors.js';

/** Each replaces every process. */
const DEPLOYS = isFull ? 50 : 2;

const applications = {
  "the README's first example": {
    lastLines: '',
    end: { code: null, signal: 'SIGTERM' },
    lateWork: [],
  },
  'one that serves for half a second after SIGTERM, and exits without close': {
    lastLines: OWN_LISTENER,
    end: { code: 0, signal: null },
    lateWork: ['login', 'logout', 'issue', 'take'],
  },
};

/** Each replaces one process, and the next step follows at once. */
const orders = {
  async 'start, then stop'(deployment) {
    await deployment.start();
    // As Kubernetes does, it goes on while the old process is still ending.
    deployment.stopOldest();
  },
  async 'stop, then start'(deployment) {
    await deployment.stopOldest();
    await deployment.start();
  },
};

const cases = [
  [3, 'start, then stop', 'no disk'],
  [3, 'stop, then start', 'no disk'],
  [1, 'start, then stop', 'no disk'],
  // Without one, the data would end with the last process.
  [1, 'stop, then start', 'a dataDir'],
];

describe.each(Object.entries(applications))('%s', (_, { lastLines, end, lateWork }) => {
  test.each(cases)(
    `loses nothing in ${DEPLOYS} deploys of %i: %s, with %s`,
    { timeout: timeoutMs },
    async (size, order, disk) => {
      const options = disk === 'a dataDir' ? { dataDir: dataFolders()('data') } : {};
      // With neither a peer nor a `close`, a write is safe only once it has been flushed.
      const flushesCodes = size === 1 && order === 'stop, then start' && lastLines !== '';
      const deployment = new Deployment({ lastLines, options, flushesCodes });
      await deployment.startMany(size);

      const visitors = new Visitors(deployment.sites);
      await visitors.during(async () => {
        // Even the first process to stop has something to lose.
        await expect.poll(() => visitors.counts.logout).toBeGreaterThan(10);
        // On a busy machine, half a second may pass without each kind of request.
        const isTried = () => lateWork.every((kind) => visitors.lateCounts[kind] > 0);
        for (let step = 0; step < DEPLOYS * size || !isTried(); step++) {
          await orders[order](deployment);
        }
        await deployment.ends();
      });
      await visitors.checkAll();

      const { counts, lateCounts, unansweredWins, faults } = visitors;
      console.log({ counts, lateCounts, unansweredWins, faults });
      expect(faults).toEqual({});
      // An application that exits amid a request drops its answer, and no store can help that.
      if (lastLines === '') expect(unansweredWins).toBe(0);
      for (const ended of await deployment.ends()) expect(ended).toMatchObject(end);
    },
  );
});
