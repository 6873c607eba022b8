import { setTimeout as sleep } from 'node:timers/promises';
import type { Change, Gap } from '@uncorded/client';
import { codeOf, messageOf } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError, waitOf } from '../remote.js';
import { stopRequest } from '../stop-request.js';
import { type Invocation, notFound } from './invocation.js';
import { mapFor, open } from './kinds.js';
import { collectionsOf } from './lookup.js';
import type { Opened } from './opened.js';
import { jsonOf, note, printJson, printLine, printTable, printValue } from './output.js';

const COLLECTION_POLL_MS = 100;

export async function get(call: Invocation, name: string, key: string) {
  const { flags, json } = call;
  const deadline = performance.now() + waitOf('--wait', flags.wait ?? '0');
  const opened = await openBy(deadline, call, name);
  if (flags.siblings) {
    const siblings = await mapFor('siblings', opened).siblings(key);
    if (siblings.length === 0) throw notFound(name);
    for (const sibling of siblings) await printJson(json ? sibling : sibling.value);
    return;
  }
  const entry = await opened.get(key, { timeout: Math.max(0, deadline - performance.now()) });
  if (!entry) throw notFound(name);
  return json ? printJson(entry.json) : printValue(entry.value);
}

/** The write that is waited for may be the one that creates the collection. */
async function openBy(deadline: number, call: Invocation, name: string): Promise<Opened> {
  for (;;) {
    try {
      return await open(call, name);
    } catch (error) {
      if (codeOf(error) !== 'NOT_FOUND' || performance.now() >= deadline) throw error;
      await sleep(COLLECTION_POLL_MS);
    }
  }
}

export async function list(call: Invocation, name?: string) {
  const { json, flags } = call;
  if (flags.index === undefined && flags.term !== undefined)
    throw usageError('--term needs --index.');
  if (name === undefined) {
    if (flags.index !== undefined) throw usageError('--index needs a collection.');
    return listCollections(call);
  }
  const opened = await open(call, name);
  const options = { prefix: flags.prefix };
  const printKey = (key: string) => printLine(json ? jsonOf(key) : word(key));
  if (flags.index !== undefined) {
    if (flags.term === undefined) throw usageError('--index needs --term.');
    for (const key of await mapFor('indexes', opened).keysBy(flags.index, flags.term))
      await printKey(key);
  } else if (flags.keys && opened.keys) {
    for await (const key of opened.keys(options)) await printKey(key);
  } else {
    for await (const entry of opened.entries(options)) {
      if (flags.keys) await printKey(entry.key);
      else if (json) await printJson(entry.json);
      else await printLine(`${word(entry.key)}\t${jsonOf(entry.value)}`);
    }
  }
}

async function listCollections(call: Invocation) {
  const { json, flags } = call;
  const { prefix = '', keys } = flags;
  const all = (await collectionsOf(call)).filter(({ name }) => name.startsWith(prefix));
  if (keys) {
    for (const { name } of all) await printLine(json ? jsonOf(name) : word(name));
  } else if (json) {
    for (const collection of all) await printJson(collection);
  } else {
    const rows = all.map(({ name, kind, size }) => [word(name), kind, `${size}`]);
    await printTable([['NAME', 'KIND', 'SIZE'], ...rows]);
  }
}

export async function watch(call: Invocation, name?: string) {
  const { client, flags, json } = call;
  const { prefix, initial } = flags;
  if (initial && name === undefined) throw usageError('--initial needs a collection.');
  if (flags.kind && name === undefined) throw usageError('--kind needs a collection.');
  const options = { prefix, onError: (error: unknown) => note(messageOf(error)) };

  function show(event: Change<unknown, string> | Gap) {
    if (event.type === 'gap') {
      note('Watching again. Changes in between were missed.');
      return json && printJson({ type: 'gap', code: event.cause.code });
    }
    if (json) return printJson(event);
    const cells = [event.type, word(event.collection), word(event.key)];
    if (event.value !== undefined) cells.push(jsonOf(event.value));
    return printLine(cells.join('\t'));
  }

  if (name === undefined) await client.watch(show, options);
  else {
    // Without --initial a set is watched as a map is, so neither need exist yet.
    const opened = await open(call, name, initial ? undefined : 'map');
    if (!opened.watch) throw usageError('Only maps and sets can be watched.');
    await opened.watch(show, { ...options, initial });
  }
  if (process.stderr.isTTY) note('Watching. Ctrl-C ends it.');
  await stopRequest();
}
