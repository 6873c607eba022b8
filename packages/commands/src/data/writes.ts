import { operations } from '@uncorded/api/internal';
import type { ClientError } from '@uncorded/client';
import { word } from '@uncorded/log';
import { usageError, waitOf } from '../remote.js';
import { readValue } from './input.js';
import { flagsFor, type Invocation, notFound, optionsFor } from './invocation.js';
import { countersOf, mapFor, open } from './kinds.js';
import { printCount, printJson, printLine, printValue } from './output.js';

export async function set(call: Invocation, name: string, key: string, argument?: string) {
  const options = optionsFor(call, operations.map.set);
  const value = await readValue(argument, call.flags);
  const opened = await open(call, name, 'map');
  // Counters may share a map's name. If a set has it, the member refuses the write.
  if (opened.set) await opened.set(key, value, options);
  else await call.client.map(name).set(key, value, options);
  if (call.json) await printJson({ key });
}

export async function touch(call: Invocation, name: string, key: string) {
  const options = optionsFor(call, operations.sessionMap.touch);
  if (!(await call.client.sessionMap(name).touch(key, options))) throw notFound(name);
  if (call.json) await printJson({ key });
}

export async function increment(call: Invocation, name: string, key: string) {
  const { increment } = operations.counters;
  const { by } = flagsFor(call, increment.input);
  if ((call.flags.ttl ?? call.flags.expiresAt) !== undefined) {
    throw usageError(
      'Counters have a --window, and no expiry. For an exact count, add --kind atomic-map.',
    );
  }
  const count = await countersOf(call, name).increment(key, by, optionsFor(call, increment));
  await printCount(count, call.json);
}

export async function add(call: Invocation, name: string, argument?: string) {
  const options = optionsFor(call, operations.set.add);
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
  const options = optionsFor(call, operations.map.delete);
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
    ...flagsFor(call, { peers: operations.set.take.options.peers }),
    timeout: wait === undefined ? undefined : waitOf('--wait', wait),
    onUnreachable: allowDuplicates ? 'allow-duplicates' : undefined,
  });
  if (!entry) throw notFound(name);
  await (call.json ? printJson(entry) : printValue(entry.doc));
}
