import { availableParallelism, cpus, totalmem, type } from 'node:os';
import type { Benchmark } from './benchmark.js';
import { endChildren } from './child.js';
import { formatGrowthTable, type GrowthTable, keepsBound } from './growth-table.js';
import { versionOf } from './program.js';
import { formatTable, isMet, type Table } from './table.js';

export interface Output {
  /** Markdown, fit to keep. */
  result(text: string): void;
  /** Progress and failures. */
  note(text: string): void;
}

/** Gives the exit code: 0 if all ran and met their targets, 2 for an unknown name, or else 1. */
export async function runBenchmarks(
  registry: readonly Benchmark[],
  names: readonly string[],
  output: Output,
): Promise<number> {
  const unknown = names.find((name) => !registry.some((benchmark) => benchmark.name === name));
  if (unknown !== undefined) {
    output.note(
      `There is no benchmark ${JSON.stringify(unknown)}. Choose from:\n${list(registry)}`,
    );
    return 2;
  }
  const chosen = registry.filter(({ name, isDefault }) =>
    names.length > 0 ? names.includes(name) : isDefault,
  );
  output.result(describeMachine());
  let exitCode = 0;
  for (const benchmark of chosen) {
    try {
      if (!(await runOne(benchmark, output))) exitCode = 1;
    } catch (error) {
      output.note(`${benchmark.name} failed: ${error instanceof Error ? error.stack : error}`);
      exitCode = 1;
    } finally {
      await endChildren();
    }
  }
  return exitCode;
}

async function runOne({ name, programs, run }: Benchmark, output: Output): Promise<boolean> {
  const versions = await Promise.all(programs.map(versionOf));
  const missing = programs.filter((_, index) => versions[index] === undefined);
  for (const program of missing) {
    output.note(`${name} did not run: ${program.name} is missing. Get it: ${program.howToGet}`);
  }
  if (missing.length > 0) return false;

  const { text, areAllMet } = judge(await run((note) => output.note(`${name}: ${note}`)));
  output.result(`\n## ${name}\n\n${text}\n`);
  for (const [index, program] of programs.entries()) {
    output.result(`- ${program.name}: ${versions[index]}`);
  }
  return areAllMet;
}

function judge(result: Table | GrowthTable[]): { text: string; areAllMet: boolean } {
  if (!Array.isArray(result))
    return { text: formatTable(result), areAllMet: result.rows.every(isMet) };
  return {
    text: result.map(formatGrowthTable).join('\n\n'),
    areAllMet: result.every(({ rows, sizes }) => rows.every((row) => keepsBound(row, sizes))),
  };
}

function list(registry: readonly Benchmark[]): string {
  const width = Math.max(...registry.map(({ name }) => name.length));
  return registry
    .map(({ name, summary, isDefault }) => {
      return `  ${name.padEnd(width)}  ${summary}${isDefault ? ' (runs by default)' : ''}`;
    })
    .join('\n');
}

function describeMachine(): string {
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Node ${process.version} on ${type()}, ${processor}, ${memory}`;
}
