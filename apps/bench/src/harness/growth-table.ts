import { type Figure, formatNumber } from './figure.js';
import { formatMarkdown } from './table.js';

/** How the work that a job needs depends on the size. */
export interface Need {
  name: string;
  at(size: number): number;
}

export interface Bound {
  text(sizes: readonly number[]): string;
  isMet(values: readonly number[], sizes: readonly number[]): boolean;
}

export interface GrowthRow {
  work: string;
  /** One for each size. */
  figures: Figure[];
  bound: Bound;
}

/** The same work at several sizes, with a column for each. */
export interface GrowthTable {
  subject: string;
  sizes: readonly number[];
  rows: GrowthRow[];
}

export const flat: Need = { name: 'flat', at: () => 1 };

/** Each size is held to the first: its cost may grow as the need does, times `allowance`. */
export function growsAs(need: Need, allowance: number): Bound {
  const limit = (size: number, first: number) => (allowance * need.at(size)) / need.at(first);
  return {
    text: (sizes) => `${need.name}: at most ${formatNumber(limit(sizes.at(-1)!, sizes[0]!))} ×`,
    isMet: (values, sizes) =>
      sizes.every((size, column) => values[column]! / values[0]! <= limit(size, sizes[0]!)),
  };
}

export function keepsBound({ figures, bound }: GrowthRow, sizes: readonly number[]): boolean {
  const values = figures.map(({ value }) => value);
  return bound.isMet(values, sizes);
}

export function formatGrowthTable({ subject, sizes, rows }: GrowthTable): string {
  return formatMarkdown(
    [subject, ...sizes.map(formatNumber), 'Last ÷ first', 'Bound', 'Result'],
    rows.map((row) => [
      row.work,
      ...row.figures.map(({ text }) => text),
      `${formatNumber(row.figures.at(-1)!.value / row.figures[0]!.value)} ×`,
      row.bound.text(sizes),
      keepsBound(row, sizes) ? 'met' : 'MISSED',
    ]),
  );
}
