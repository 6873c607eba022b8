import { majority } from '@uncorded/api/internal';
import type { Client } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { type Command, Option } from 'commander';

export interface Remote {
  urls: string[];
  token: string | undefined;
  timeoutMs: number;
  json: boolean;
}

const defaultUrl = 'http://127.0.0.1:8199';
const defaultTimeout = '5s';

/** Adds a command that talks to running members. */
export function remoteCommand(program: Command, nameAndArguments: string): Command {
  return program
    .command(nameAndArguments)
    .option(
      '--url <urls>',
      `members to ask, with commas or repeated (UNCORDED_URL; default: ${defaultUrl})`,
      (text, earlier?: string) => (earlier ? `${earlier},${text}` : text),
    )
    .option('--token <token>', 'their bearer token (UNCORDED_TOKEN)')
    .option('--timeout <duration>', `how long a member has to answer (default: ${defaultTimeout})`)
    .option('--json', 'print JSON');
}

/** For a command that takes a value. */
export function withEncoding(command: Command): Command {
  return command
    .addOption(new Option('--text', 'take the value as text, even if it is JSON'))
    .addOption(new Option('--bytes', 'take the value as bytes').conflicts('text'));
}

/** An empty variable counts as unset, as it does for `serve`. */
export function remoteOf(command: Command): Remote {
  const { url, token, timeout = defaultTimeout, json = false } = command.opts();
  const { UNCORDED_URL, UNCORDED_TOKEN } = process.env;
  const list: string = url ?? (UNCORDED_URL?.trim() || defaultUrl);
  const urls = list.split(/[\s,]+/).filter(Boolean);
  if (urls.length === 0) throw usageError(`--url must name a member, such as ${defaultUrl}.`);
  const timeoutMs = waitOf('--timeout', timeout);
  if (!timeoutMs) throw usageError('--timeout must be longer than 0.');
  return { urls, token: (token ?? UNCORDED_TOKEN)?.trim() || undefined, timeoutMs, json };
}

/** Runs `action` with a client for the command's flags, and closes the client afterwards. */
export async function withClient(command: Command, action: (client: Client) => Promise<void>) {
  const { urls, token, timeoutMs } = remoteOf(command);
  const { createClient } = await import('@uncorded/client');
  const client = createClient({ urls, token, timeoutMs });
  await action(client).finally(() => client.close());
}

export function onlyUrl({ urls }: Remote, verb: string): string {
  if (urls.length === 1) return urls[0]!;
  throw usageError(`Several members are named. Say which is to ${verb}, with one --url.`);
}

/** `expiresAt` is `--expires-at`. */
export const flagOf = (field: string) =>
  `--${field.replace(/[A-Z]/g, (it) => `-${it.toLowerCase()}`)}`;

export const refuseFlag = (field: string, fault: string) =>
  usageError(`${flagOf(field)} ${fault}.`);

export function waitOf(flag: string, text: string): number {
  const ms = majority.timeout.read(text);
  if (ms === undefined) throw usageError(`${flag} must be ${majority.timeout.expected}.`);
  return ms;
}

export function usageError(message: string): UncordedError {
  return new UncordedError('INVALID_OPTION', message);
}
