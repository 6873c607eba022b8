import { latencyOfEach, nowUs, perSecond } from '../harness/timing.js';
import { type Document, documentFor, newKey, newKeys } from '../harness/workload.js';

const RETRY_EVERY_MS = 5;

/** Writes a key if it is absent, and says whether it won. `caller` is from 0 to 63. */
export type Claim = (key: string, value: Document, caller: number) => Promise<boolean>;

/** The same work for every side, each time on keys that are new. */
export function callsOn(claim: Claim) {
  async function win(key: string, index: number, caller = 0) {
    if (!(await claim(key, documentFor(index), caller))) throw new Error('A new key was lost.');
  }
  return {
    async medianUs(count: number) {
      const keys = [...newKeys(count).entries()];
      return (await latencyOfEach(keys, ([index, key]) => win(key, index))).medianUs;
    },
    rate(count: number, callers: number) {
      const keys = newKeys(count);
      const work = async (_: unknown, caller: number) => {
        while (keys.length > 0) await win(keys.pop()!, keys.length, caller);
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
