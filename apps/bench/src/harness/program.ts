import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';

export type Command = readonly [file: string, ...args: string[]];

export interface Program {
  name: string;
  /** The first line that it prints names the version. */
  versionCommand: Command;
  howToGet: string;
}

const COMMAND_TIMEOUT_MS = 30_000;

/** For every program that is run. */
export const env = {
  ...process.env,
  // Debian keeps `nft` in a folder that is on root's path alone.
  PATH: `${process.env.PATH}:/usr/sbin:/sbin`,
  // These can triple the time that any Node process takes to start, and so flatter a ratio to it.
  NODE_EXTRA_CA_CERTS: undefined,
  NODE_OPTIONS: undefined,
};

export async function outputOf([file, ...args]: Command): Promise<string> {
  const { stdout } = await promisify(execFile)(file, args, { env, timeout: COMMAND_TIMEOUT_MS });
  return stdout;
}

/** `undefined` if it is not installed. */
export async function versionOf({ versionCommand }: Program): Promise<string | undefined> {
  try {
    return (await outputOf(versionCommand)).trim().split('\n')[0];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    // wrk prints its version, and then fails for want of a URL.
    const { stdout } = error as { stdout?: string };
    if (stdout) return stdout.split('\n')[0];
    throw error;
  }
}

export function debianProgram(debianPackage: string, versionCommand: Command): Program {
  return { name: versionCommand[0], versionCommand, howToGet: `apt-get install ${debianPackage}` };
}

/** A dependency of the benchmarks, which `npm run bench` installs. */
export function packageProgram(name: string): Program {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
  const versionCommand: Command = [
    process.execPath,
    '-p',
    `require(${JSON.stringify(manifest)}).version`,
  ];
  return { name, versionCommand, howToGet: 'npm run build' };
}
