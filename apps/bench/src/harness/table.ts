import { type Figure, formatNumber } from './figure.js';

export interface Target {
  text: string;
  /** `peer` is `NaN` in a row that has none, so that no ratio to it is met. */
  isMet(ours: number, peer: number): boolean;
}

export interface Row {
  work: string;
  ours: Figure;
  peer?: Figure;
  target: Target;
}

export interface Table {
  subject: string;
  peerName: string;
  rows: Row[];
}

export function ratioAtMost(limit: number): Target {
  return { text: `at most ${limit} ×`, isMet: (ours, peer) => ours / peer <= limit };
}

export function ratioAtLeast(limit: number): Target {
  return { text: `at least ${limit} ×`, isMet: (ours, peer) => ours / peer >= limit };
}

/** For a figure that is only reported. */
export const noTarget: Target = { text: '', isMet: () => true };

export const never: Target = { text: '0', isMet: (ours) => ours === 0 };

export function isMet({ ours, peer, target }: Row): boolean {
  return target.isMet(ours.value, peer?.value ?? Number.NaN);
}

export function formatTable({ subject, peerName, rows }: Table): string {
  const header = [subject, 'Uncorded', peerName, 'Ratio', 'Target', 'Result'];
  return formatMarkdown(header, rows.map(cellsOf));
}

/** Aligned, so that it also reads well in a terminal. */
export function formatMarkdown(header: string[], body: string[][]): string {
  const widths = header.map((_, column) =>
    Math.max(...[header, ...body].map((cells) => cells[column]!.length)),
  );
  return [header, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`)
    .join('\n');
}

function cellsOf(row: Row): string[] {
  const { work, ours, peer, target } = row;
  const ratio = peer?.value ? `${formatNumber(ours.value / peer.value)} ×` : '';
  const result = target.text && (isMet(row) ? 'met' : 'MISSED');
  return [work, ours.text, peer?.text ?? '', ratio, target.text, result];
}
