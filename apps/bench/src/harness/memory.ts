import { setImmediate as nextTurn } from 'node:timers/promises';

/** This process's heap and buffers, after a full collection. */
export async function memoryBytes(): Promise<number> {
  // Buffers are freed a turn after the collection that finds them.
  gc!();
  await nextTurn();
  gc!();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
