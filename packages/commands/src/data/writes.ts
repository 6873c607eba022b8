import type { ClientError, ExpiryOptions, WriteOptions } from '@uncorded/client';
import { parseTime } from '@uncorded/client/protocol';
import { word } from '@uncorded/log';
import { usageError, waitOf } from '../remote.js';
import { readValue } from './input.js';
import { type Flags, type Invocation, lifetimeOf, notFound } from './invocation.js';
import { countersOf, mapFor, open } from './kinds.js';
import { printCount, printJson, printLine, printValue } from './output.js';

export async function set(call: Invocation, name: string, key: string, argument?: string) {
  const options = { ...expiryOf(call.flags), ...confirmationOf(call) };
  const value = await readValue(argument, call.flags);
  const opened = await open(call, name, 'map');
  // Counters may share a map's name. If a set has it, the member refuses the write.
  if (opened.set) await opened.set(key, value, options);
  else await call.client.map(name).set(key, value, options);
  if (call.json) await printJson({ key });
}

export async function touch(call: Invocation, name: string, key: string) {
  const options = { ...expiryOf(call.flags), ...confirmationOf(call) };
  if (!(await call.client.sessionMap(name).touch(key, options))) throw notFound(name);
  if (call.json) await printJson({ key });
}

export async function increment(call: Invocation, name: string, key: string) {
  const by = amountOf(call.flags);
  if (Object.keys(expiryOf(call.flags)).length > 0) {
    throw usageError(
      'Counters have a --window, and no expiry. For an exact count, add --kind atomic-map.',
    );
  }
  const count = await countersOf(call, name).increment(key, by, confirmationOf(call));
  await printCount(count, call.json);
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
  const opened = await open(call, name);
  if (call.flags.index !== undefined) {
    const deleted = await mapFor('indexes', opened).deleteBy(call.flags.index, key, options);
    return call.json ? printJson({ deleted }) : printLine(`${deleted}`);
  }
  const removed = await opened.delete(key, options);
  if (!removed) throw notFound(name);
  if (call.json) await printJson(removed);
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

export function confirmationOf({ flags: { peers }, timeoutMs }: Invocation): WriteOptions {
  if (peers === undefined) return {};
  if (peers === 'all' || peers === 'majority') return { peers, timeout: timeoutMs };
  if (/^\d{1,6}$/.test(peers)) return { peers: Number(peers), timeout: timeoutMs };
  throw usageError('--peers must be a whole number, all or majority.');
}

export function amountOf({ by = '1' }: Flags): number {
  if (/^-?\d+$/.test(by) && Number.isSafeInteger(Number(by))) return Number(by);
  throw usageError(`--by must be a whole number within ±${Number.MAX_SAFE_INTEGER}.`);
}

export function expiryOf({ ttl, expiresAt }: Flags): ExpiryOptions {
  if (ttl !== undefined) return { ttl: lifetimeOf('--ttl', ttl) };
  if (expiresAt === undefined) return {};
  const time = parseTime(expiresAt);
  if (time !== undefined) return { expiresAt: time };
  throw usageError('--expires-at must be a time with its zone, such as 2030-01-31T12:00:00Z.');
}
