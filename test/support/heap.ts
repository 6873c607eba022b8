import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** What is still reachable on the heap. */
export function heapBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed;
}
