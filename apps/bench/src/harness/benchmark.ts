import type { GrowthTable } from './growth-table.js';
import type { Program } from './program.js';
import type { Table } from './table.js';

export interface Benchmark {
  name: string;
  summary: string;
  /** Whether it runs when no name is given. */
  isDefault: boolean;
  /** Its peers and tools. If one is missing, it does not run. */
  programs: readonly Program[];
  run(progress: (note: string) => void): Promise<Table | GrowthTable[]>;
}
