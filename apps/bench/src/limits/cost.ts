import { GCProfiler, getHeapStatistics } from 'node:v8';

/** Of one call. */
export interface Cost {
  wallMs: number;
  /** Of all threads, so the garbage collector's work counts. */
  cpuMs: number;
  /** On the heap and in buffers, whether it was kept or collected. */
  allocatedBytes: number;
}

export type Action = () => unknown;

export async function costOf(action: Action, calls = 1): Promise<Cost> {
  gc!();
  const profiler = new GCProfiler();
  const bytesBefore = bytesInUse();
  profiler.start();
  const [cpuBefore, startMs] = [process.cpuUsage(), performance.now()];
  for (let call = 0; call < calls; call++) {
    const result = action();
    if (result instanceof Promise) await result;
  }
  const wallMs = performance.now() - startMs;
  const { user, system } = process.cpuUsage(cpuBefore);

  // What was allocated is the sum of the rises between one collection and the next.
  let [allocatedBytes, lastBytes] = [0, bytesBefore];
  const bytesAfter = bytesInUse();
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    const [before, after] = [beforeGC, afterGC].map(
      ({ heapStatistics }) => heapStatistics.usedHeapSize + heapStatistics.externalMemory,
    );
    allocatedBytes += Math.max(0, before! - lastBytes);
    lastBytes = after!;
  }
  allocatedBytes += Math.max(0, bytesAfter - lastBytes);
  return {
    wallMs: wallMs / calls,
    cpuMs: (user + system) / 1000 / calls,
    allocatedBytes: allocatedBytes / calls,
  };
}

function bytesInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}
