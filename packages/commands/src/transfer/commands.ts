import { pipeline } from 'node:stream/promises';
import { codeOf } from '@uncorded/error';
import { counted } from '@uncorded/log';
import { type Command, Option } from 'commander';
import { onlyUrl, remoteCommand, remoteOf, usageError, withClient } from '../remote.js';
import { type ExportOptions, runExport } from './export.js';
import { openSource, writeAtomically } from './files.js';
import { runImport, summaryOf } from './import.js';
import { Progress } from './progress.js';

const exportExamples = `
Examples:
  uncorded export backup.jsonl               a file that only you can read
  uncorded export | gzip > backup.jsonl.gz
  uncorded export --collection flags`;

const importExamples = `
The whole file is checked before anything is written. Importing it again does no harm.

Examples:
  uncorded import backup.jsonl
  uncorded import backup.jsonl --dry-run     check it, and say what would happen
  gunzip -c backup.jsonl.gz | uncorded import -`;

/** Replacing one of these would replace the file that the shell has opened, even to append. */
const standardOutput = new Set(['-', '/dev/stdout', '/dev/fd/1', '/proc/self/fd/1']);

export function addTransferCommands(program: Command): void {
  remoteCommand(program, 'export [file]')
    .description("write a member's data as JSON lines, to a file or standard output")
    .option('--collection <name>', 'only this collection or queue')
    .option('--allow-unready', 'export even from a member that has not caught up')
    .option('--skip-atomic', 'leave out the atomic maps and the jobs, which need a majority')
    .addOption(
      new Option(
        '--set-aside',
        'instead, the atomic maps and jobs that this member kept when its group lost to another',
      ).conflicts(['allowUnready', 'skipAtomic']),
    )
    .addHelpText('after', exportExamples)
    .action(exportTo);

  remoteCommand(program, 'import [file]')
    .description('restore an export, from a file or standard input')
    .option('--overwrite', "replace a map's value where the cluster has another")
    .option(
      '--revive',
      'bring back the atomic keys and jobs that were taken, finished or deleted since',
    )
    .option('--dry-run', 'check the file, and write nothing')
    .addHelpText('after', importExamples)
    .action(importFrom);
}

async function exportTo(file = '-', options: ExportOptions, command: Command): Promise<void> {
  const { stdout, stderr } = process;
  if (options.setAside) onlyUrl(remoteOf(command), 'export what it has set aside');
  const isFile = !standardOutput.has(file);
  // A bar would garble records that go to the same terminal.
  const progress = new Progress(isFile || !stdout.isTTY ? stderr : undefined);
  await withClient(command, async (client) => {
    const result = await runExport(client, options, progress, (chunks) =>
      isFile ? writeAtomically(file, chunks) : pipeline(chunks, stdout, { end: false }),
    );
    const summary = remoteOf(command).json
      ? JSON.stringify(result)
      : `Exported ${counted(result.records, 'record')}${isFile ? ` to ${file}` : ''}.`;
    if (isFile) stdout.write(`${summary}\n`);
    else if (stderr.isTTY) stderr.write(`${summary}\n`);
  }).catch((error) => {
    if (isFile || codeOf(error) !== 'EPIPE') throw error;
  });
}

async function importFrom(
  file: string | undefined,
  { dryRun = false, overwrite = false, revive = false },
  command: Command,
): Promise<void> {
  if (file === undefined && process.stdin.isTTY) {
    throw usageError('Name the file to import, or pipe an export in.');
  }
  const { urls, json } = remoteOf(command);
  await withClient(command, async (client) => {
    const source = await openSource(file ?? '-', () => process.stdin);
    const progress = new Progress(process.stderr);
    const importing = runImport(client, source, { urls, dryRun, overwrite, revive }, progress);
    const counts = await importing.finally(() => source.close());
    const summary = json ? `${JSON.stringify({ dryRun, ...counts })}\n` : summaryOf(counts, dryRun);
    process.stdout.write(summary);
  });
}
