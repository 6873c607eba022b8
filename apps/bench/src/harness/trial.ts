import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { endChildren } from './child.js';
import { type Figure, median } from './figure.js';

/** With the machine to itself: its processes and files are gone before anything else begins. */
export async function inOwnFolder<T>(
  measure: (folder: string) => Promise<T>,
  parent = tmpdir(),
): Promise<T> {
  const folder = await mkdtemp(join(parent, 'uncorded-bench-'));
  try {
    return await measure(folder);
  } finally {
    await endChildren();
    await rm(folder, { recursive: true });
  }
}

/** Runs one trial again and again, between other trials, and keeps its figures. */
export class Trial<Figures extends Record<string, number>> {
  readonly results: Figures[] = [];
  readonly #measure: (folder: string) => Promise<Figures>;

  constructor(measure: (folder: string) => Promise<Figures>) {
    this.#measure = measure;
  }

  async run(): Promise<void> {
    this.results.push(await inOwnFolder(this.#measure));
  }

  median(name: keyof Figures, unit: string): Figure {
    return median(
      this.results.map((figures) => figures[name]!),
      unit,
    );
  }
}

export async function takeTurns(
  rounds: number,
  trials: { run(): Promise<void> }[],
  progress: (note: string) => void,
): Promise<void> {
  for (let round = 1; round <= rounds; round++) {
    progress(`round ${round} of ${rounds}`);
    for (const trial of trials) await trial.run();
  }
}
