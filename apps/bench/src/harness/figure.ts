/** What was measured on one side: the number that counts, and how it is shown. */
export interface Figure {
  value: number;
  text: string;
}

const digits = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
} as Intl.NumberFormatOptions);

export function formatNumber(value: number): string {
  return digits.format(value);
}

/** The median, shown with the least and the greatest sample. */
export function median(samples: readonly number[], unit: string): Figure {
  if (samples.length === 0) throw new Error('A median needs at least one sample.');
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const value = (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
  const spread = `${formatNumber(sorted[0]!)}–${formatNumber(sorted.at(-1)!)}`;
  return { value, text: `${formatNumber(value)} ${unit} (${spread}, n=${sorted.length})` };
}

/** Shown as `median` is, but the greatest sample counts: for a bound that each must keep. */
export function greatest(samples: readonly number[], unit: string): Figure {
  return { ...median(samples, unit), value: Math.max(...samples) };
}

export function count(value: number, tries?: number): Figure {
  return { value, text: formatNumber(value) + (tries === undefined ? '' : ` of ${tries}`) };
}
