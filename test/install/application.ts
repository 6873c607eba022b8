import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll } from 'vitest';
import { manifestOf, root } from '../support/workspace.js';

/** A user's shell: nothing of this checkout on the path, and nothing of the script that runs us. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(uncorded_|git_|node_(path|env)$|npm_(package|lifecycle|config_local))/i.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
};

/** Gives a command's standard output, or fails with all that it printed. */
export const run = async (cwd: string, command: string, ...args: string[]) =>
  (await outputsOf(cwd, command, args)).stdout;

export function outputsOf(cwd: string, command: string, args: string[], env = {}) {
  return new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
    execFile(command, args, { cwd, env: { ...userEnv, ...env } }, (error, stdout, stderr) => {
      if (error) reject(new Error(`In ${cwd}: ${error.message}\n${stdout}`));
      else resolve({ stdout, stderr });
    });
  });
}

/** Runs one of the checkout's own tools. */
export const tool = (cwd: string, name: string, ...args: string[]) =>
  run(cwd, join(root, 'node_modules/.bin', name), ...args);

/** A folder outside the checkout, which goes after the file's tests. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'uncorded-install-')));
  afterAll(() => rm(folder, { recursive: true }));
  return folder;
}

/** The optional peers that an adapter imports as it loads. */
export const importedPeers = ['bullmq', 'rate-limiter-flexible', 'socket.io-adapter'].map(
  (name) => `${name}@${manifestOf('packages/integrations').devDependencies[name]}`,
);

/** Makes an application with nothing in it, and installs into it. Gives npm's warnings. */
export async function installInto(folder: string, specs: string[], overrides = {}) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, overrides }));
  return (await outputsOf(folder, 'npm', ['install', ...specs])).stderr;
}

/** The names that each entry exports, once `require` and `import` are seen to give the same. */
export async function exportsIn(folder: string, entries: string[]) {
  const program = `
    const assert = require('node:assert');
    Promise.all(${JSON.stringify(entries)}.map((entry) => [entry, require(entry)]).map(
      async ([entry, required]) => {
        const imported = await import(entry);
        for (const name in imported) assert.equal(required[name], imported[name], name);
        return [entry, Object.keys(imported)];
      },
    )).then((found) => console.log(JSON.stringify(Object.fromEntries(found))));`;
  const found = await run(folder, process.execPath, '--input-type=commonjs', '--eval', program);
  return JSON.parse(found) as Record<string, string[]>;
}

/** Writes an ES module and a CommonJS one that import each name, and gives their paths. */
export function writeImporters(folder: string, exported: Record<string, string[]>, more = '') {
  const imports = Object.entries(exported).map(([entry, names], at) => {
    const renamed = names.map((name) => `${name} as ${name}_${at}`);
    return `import { ${renamed.join(', ')} } from '${entry}';\n`;
  });
  return ['importer.mts', 'importer.cts'].map((name) => {
    writeFileSync(join(folder, name), imports.join('') + more);
    return join(folder, name);
  });
}

/** Checks files strictly, with the declarations that they reach. Gives what tsc prints. */
export const checkTypes = (cwd: string, files: string[], ...flags: string[]) =>
  tool(
    cwd,
    'tsc',
    ...['--noEmit', '--strict', '--target', 'es2022', '--lib', 'es2022', '--module', 'nodenext'],
    ...['--skipDefaultLibCheck', '--types', 'node', ...flags, ...files],
  );

/** Fails on any remark of publint or attw. */
export async function lint(tarball: string, entries: string[]): Promise<void> {
  await tool(root, 'publint', 'run', tarball, '--strict');
  // By itself, attw passes over the entries that a pattern exports.
  const listed = ['--entrypoints', ...entries];
  // It cannot see a default export in esbuild's CommonJS. test/packaging.test.ts finds it for real.
  const flags = ['--no-definitely-typed', '--ignore-rules', 'false-export-default'];
  await tool(root, 'attw', tarball, ...flags, '--format', 'ascii', ...listed);
}
