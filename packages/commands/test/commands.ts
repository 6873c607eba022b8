import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createServer } from '@uncorded/node';
import { Command } from 'commander';
import { onTestFinished, vi } from 'vitest';
import { startApi } from '../../http-api/test/api.js';
import { addDoctorCommands } from '../src/doctor/commands.js';
import { addTransferCommands } from '../src/transfer/commands.js';

export const fixture = readFileSync(new URL('fixtures/export-v1.jsonl', import.meta.url), 'utf8');

export const exportOf = (records) =>
  [{ format: 'uncorded-export', version: 1 }, ...records, { end: true }]
    .map((it) => (typeof it === 'string' ? it : JSON.stringify(it)))
    .join('\n');

/** Runs a command in this process, with these chunks on standard input. */
export async function run(args, chunks = []) {
  const program = new Command().exitOverride();
  addTransferCommands(program);
  addDoctorCommands(program);
  let stdout = '';
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from(chunks)),
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => {
      stdout += text;
      return true;
    }),
  ];
  try {
    await program.parseAsync(args, { from: 'user' });
    return { stdout, exitCode: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** One store behind the real routes. */
export async function startTarget(options = {}) {
  const api = await startApi(options);
  const url = `127.0.0.1:${api.server.address().port}`;
  const ask = (args, chunks = []) => run([...args, '--url', url], chunks);
  const restore = async (input, ...flags) => {
    const chunks = [input].flat().map((it) => Buffer.from(it));
    return JSON.parse((await ask(['import', '--json', ...flags], chunks)).stdout);
  };
  return { ...api, ask, restore };
}

export function startMember(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  return db;
}

export function scratchFile() {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-transfer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { folder, file: join(folder, 'backup.jsonl') };
}

/** The commands `import` and `export` on that member, from and to text. */
export function transfersOn(db) {
  const ask = (args, chunks = []) =>
    run([...args, '--url', db.address, '--timeout', '30s'], chunks);
  return {
    restore: async (text, ...flags) =>
      JSON.parse((await ask(['import', '--json', ...flags], [Buffer.from(text)])).stdout),
    async save(...flags) {
      const { file } = scratchFile();
      await ask(['export', file, ...flags]);
      return readFileSync(file, 'utf8');
    },
  };
}
