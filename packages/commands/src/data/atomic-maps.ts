import { operations } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { flagOf, usageError } from '../remote.js';
import { readValue } from './input.js';
import { flagsFor, type Invocation, notFound, optionsFor } from './invocation.js';
import { jsonOf, printJson, printLine, printValue } from './output.js';

// What the data commands do when their collection is an atomic map.

const { atomicMap } = operations;
const foreignFlags = ['wait', 'siblings', 'peers', 'index', 'term', 'window', 'allowDuplicates'];

export async function get(call: Invocation, name: string, key: string) {
  const entry = await open(call, name).get(key, { timeout: call.timeoutMs });
  if (!entry) throw notFound(name);
  await (call.json ? printJson(shown(entry)) : printValue(entry.value));
}

export async function set(call: Invocation, name: string, key: string, argument?: string) {
  const { flags, json } = call;
  const map = open(call, name);
  const options = optionsFor(call, atomicMap.set);
  const version = versionOf(call);
  const value = await readValue(argument, flags);
  if (version === undefined && !flags.ifAbsent) {
    const written = await map.set(key, value, options);
    if (json) await printJson({ key, ...written });
    return;
  }
  const contest = await map.compareAndSet(key, version, value, options);
  if (json) await printJson({ key, ...contest });
  if (contest.won) return;
  const why = flags.ifAbsent ? 'has a value already' : 'does not have that version';
  throw new UncordedError('CONTEST_LOST', `The key ${why}, so nothing was written.`);
}

async function remove(call: Invocation, name: string, key: string) {
  const version = versionOf(call);
  if (!(await open(call, name).delete(key, { version, timeout: call.timeoutMs }))) {
    if (version === undefined) throw notFound(name);
    const message = 'The key does not have that version, so nothing was deleted.';
    throw new UncordedError('CONTEST_LOST', message);
  }
  if (call.json) await printJson({ key });
}

export { remove as delete };

export async function increment(call: Invocation, name: string, key: string) {
  const { by } = flagsFor(call, atomicMap.increment.input);
  const counted = await open(call, name).increment(key, by, optionsFor(call, atomicMap.increment));
  await (call.json ? printJson(shown(counted)) : printLine(`${counted.count}`));
}

export async function take(call: Invocation, name: string, key: string) {
  const value = await open(call, name).take(key, { timeout: call.timeoutMs });
  if (value === undefined) throw notFound(name);
  await (call.json ? printJson({ key, value }) : printValue(value));
}

export async function list(call: Invocation, name: string) {
  const { flags, json } = call;
  const entries = open(call, name).entries({ prefix: flags.prefix, timeout: call.timeoutMs });
  for await (const [key, entry] of entries) {
    if (flags.keys) await printLine(json ? jsonOf(key) : word(key));
    else if (json) await printJson({ key, ...shown(entry) });
    else await printLine(`${word(key)}\t${jsonOf(entry.value)}`);
  }
}

function open({ client, flags }: Invocation, name: string) {
  const foreign = foreignFlags.find((flag) => flag in flags);
  if (foreign) throw usageError(`${flagOf(foreign)} does not apply to an atomic map.`);
  return client.atomicMap(name);
}

const versionOf = (call: Invocation) =>
  flagsFor(call, { ifVersion: atomicMap.delete.options.version }).ifVersion;

/** JSON has no `Infinity`. */
function shown<T extends { expiresAt: number }>({ expiresAt, ...rest }: T) {
  return expiresAt === Infinity ? rest : { ...rest, expiresAt };
}
