import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { resourceLimits } from 'node:worker_threads';

const MIB = 1024 * 1024;

const memoryBytes = totalmem();
// Without a container this is 0, `undefined` or far above the machine's memory.
const containerBytes = process.constrainedMemory?.() || Infinity;

/** V8's own figure includes the young generation, where nothing stays: up to 192 MiB, however small the heap. */
function heapBytes(): number {
  // Bun has no limit on its heap, and reports one that follows its use.
  if (process.versions.bun) return memoryBytes / 4;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const flag = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const oldMib = Number(flag) || resourceLimits?.maxOldGenerationSizeMb || Infinity;
  return Math.min(oldMib * MIB, getHeapStatistics().heap_size_limit);
}

/** The memory that this process can use, from which the default limits follow. */
export const machine = Object.freeze({
  memoryBytes,
  containerBytes,
  // A heap may be allowed more than there is, and the process is then killed before it is full.
  heapBytes: Math.min(heapBytes(), Math.min(memoryBytes, containerBytes) * 0.75),
});
