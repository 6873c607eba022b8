import { latencyOfEach, nowUs, perSecond } from '../harness/timing.js';
import { type Document, documentFor, newKey, newKeys } from '../harness/workload.js';

const RETRY_EVERY_MS = 5;

/** Writes a key if it is absent, and says whether it won. */
export type Claim = (key: string, value: Document) => Promise<boolean>;

/** The same work for every side, each time on keys that are new. */
export function callsOn(claim: Claim) {
  async function win(key: string, index: number) {
    if (!(await claim(key, documentFor(index)))) throw new Error('A new key was lost.');
  }
  return {
    async medianUs(count: number) {
      const keys = [...newKeys(count).entries()];
      return (await latencyOfEach(keys, ([index, key]) => win(key, index))).medianUs;
    },
    rate(count: number, callers: number) {
      const keys = newKeys(count);
      const work = async () => {
        while (keys.length > 0) await win(keys.pop()!, keys.length);
      };
      return perSecond(count, () => Promise.all(Array.from({ length: callers }, work)));
    },
    /** It keeps making new calls, so that none is charged for waiting on a dead leader. */
    firstSuccessAtUs: () =>
      new Promise<number>((resolve) => {
        const succeeded = () => {
          clearInterval(timer);
          resolve(nowUs());
        };
        const call = () => win(newKey(), 0).then(succeeded, () => {});
        const timer = setInterval(call, RETRY_EVERY_MS);
        void call();
      }),
  };
}
