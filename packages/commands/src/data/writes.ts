import { operations } from '@uncorded/api/internal';
import type { ClientError } from '@uncorded/client';
import { word } from '@uncorded/log';
import { usageError } from '../remote.js';
import { readValue } from './input.js';
import { flagsFor, type Invocation, notFound, optionsFor } from './invocation.js';
import { kinds, mapFor, open } from './kinds.js';
import { printJson, printLine, printValue, withoutNever } from './output.js';

export async function set(call: Invocation, name: string, key: string, argument?: string) {
  const options = optionsFor(call, operations.map.set);
  const value = await readValue(argument, call.flags);
  if (call.flags.tags !== undefined) {
    call.flags.kind ??= 'cache';
    if (call.flags.kind !== 'cache') throw usageError('Only caches take --tags.');
  }
  const opened = await open(call, name, 'map');
  // Counters may share a map's name. If a set has it, the member refuses the write.
  const write = opened.set ?? kinds.map(call, name).set!;
  const written = await write(key, value, options);
  if (call.json) await printJson({ key, ...written });
}

export async function touch(call: Invocation, name: string, key: string) {
  const options = optionsFor(call, operations.sessionMap.touch);
  if (!(await call.client.sessionMap(name).touch(key, options))) throw notFound(name);
  if (call.json) await printJson({ key });
}

export async function increment(call: Invocation, name: string, key: string) {
  const { by } = flagsFor(call, operations.counters.increment.input);
  const counted = await kinds[call.flags.kind ?? 'counters'](call, name).increment!(key, by);
  await (call.json ? printJson(withoutNever(counted)) : printLine(`${counted.count}`));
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

export async function take(call: Invocation, name: string, key: string) {
  const taken = await kinds[call.flags.kind ?? 'set'](call, name).take!(key);
  if (!taken) throw notFound(name);
  await (call.json ? printJson(taken.json) : printValue(taken.value));
}
