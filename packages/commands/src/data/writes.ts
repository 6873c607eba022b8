import type { ClientError, ExpiryOptions, WriteOptions } from '@uncorded/client';
import { parseTime } from '@uncorded/client/protocol';
import { word } from '@uncorded/log';
import { durationOf, usageError, waitOf } from '../remote.js';
import { readValue } from './input.js';
import { type Flags, type Invocation, notFound, open } from './invocation.js';
import { printJson, printLine, printValue } from './output.js';

export async function set(call: Invocation, name: string, key: string, argument?: string) {
  const options = { ...expiryOf(call.flags), ...confirmationOf(call) };
  await call.client.map(name).set(key, await readValue(argument, call.flags), options);
  if (call.json) await printJson({ key });
}

export async function add(call: Invocation, name: string, argument?: string) {
  const options = { id: call.flags.id, ...expiryOf(call.flags), ...confirmationOf(call) };
  const entry = await call.client
    .set(name)
    .add(await readValue(argument, call.flags), options)
    .catch((error: ClientError) => {
      if (error.id !== undefined) error.message += ` Its id is ${word(error.id)}.`;
      throw error;
    });
  await (call.json ? printJson(entry) : printLine(word(entry.id)));
}

export async function remove(call: Invocation, name: string, key: string) {
  const options = confirmationOf(call);
  const { kind, collection } = await open(call.client, name);
  const existed = await (kind === 'map'
    ? collection.delete(key, options)
    : collection.remove(key, options));
  if (!existed) throw notFound(name);
  if (call.json) await printJson(kind === 'map' ? { key } : existed);
}

export async function take(call: Invocation, name: string, id: string) {
  const { wait, allowDuplicates } = call.flags;
  const entry = await call.client.set(name).take(id, {
    peers: confirmationOf(call).peers,
    timeout: wait === undefined ? undefined : waitOf('--wait', wait),
    onUnreachable: allowDuplicates ? 'allow-duplicates' : undefined,
  });
  if (!entry) throw notFound(name);
  await (call.json ? printJson(entry) : printValue(entry.doc));
}

function confirmationOf({ flags: { peers }, timeoutMs }: Invocation): WriteOptions {
  if (peers === undefined) return {};
  if (!/^(all|\d{1,6})$/.test(peers)) throw usageError('--peers must be a whole number, or all.');
  return { peers: peers === 'all' ? peers : Number(peers), timeout: timeoutMs };
}

function expiryOf({ ttl, expiresAt }: Flags): ExpiryOptions {
  if (ttl !== undefined) return { ttl: ttl === 'never' ? Infinity : durationOf('--ttl', ttl) };
  if (expiresAt === undefined) return {};
  const time = parseTime(expiresAt);
  if (time !== undefined) return { expiresAt: time };
  throw usageError('--expires-at must be a time with its zone, such as 2030-01-31T12:00:00Z.');
}
