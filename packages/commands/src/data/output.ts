import { once } from 'node:events';
import { isUint8Array } from 'node:util/types';
import { toTaggedJson } from '@uncorded/api/internal';
import { inert, inertLines } from '@uncorded/log';
import { failureLine } from '../failure.js';

/** Waits for a slow reader, so that a long listing is never held in memory. */
async function write(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

export const jsonOf = (value: unknown) => inert(toTaggedJson(value));

export const printLine = (line: string) => write(`${line}\n`);

export const printJson = (value: unknown) => printLine(jsonOf(value));

/** For the person at the terminal, and kept out of a pipe. */
export const note = (text: string) => process.stderr.write(failureLine(text));

/** Leaves out a time that never comes, since JSON has no `Infinity`. */
export const withoutNever = (fields: object) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== Infinity));

/** A pipe or file gets text and bytes as they are. A terminal gets control characters escaped. */
export function printValue(value: unknown): Promise<void> {
  const { isTTY } = process.stdout;
  if (typeof value === 'string') return printLine(isTTY ? inertLines(value) : value);
  return isUint8Array(value) && !isTTY ? write(value) : printJson(value);
}

export async function printTable(rows: string[][]): Promise<void> {
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]!.length), 0),
  );
  for (const row of rows) {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]!));
    await printLine(inert(cells.join('  ').trimEnd()));
  }
}
