import { setTimeout as sleep } from 'node:timers/promises';
import type { Change, Client, Gap } from '@uncorded/client';
import { codeOf, messageOf } from '@uncorded/error';
import { word } from '@uncorded/log';
import { failureLine } from '../failure.js';
import { usageError, waitOf } from '../remote.js';
import { stopRequest } from '../stop-request.js';
import { type Invocation, notFound, type Opened, open } from './invocation.js';
import { jsonOf, printJson, printLine, printTable, printValue } from './output.js';

const COLLECTION_POLL_MS = 100;

export async function get({ client, flags, json }: Invocation, name: string, key: string) {
  const deadline = performance.now() + waitOf('--wait', flags.wait ?? '0');
  const { kind, collection } = await openBy(deadline, client, name);
  if (flags.siblings) {
    if (kind === 'set') throw usageError(`${word(name)} is a set, and only maps have siblings.`);
    const siblings = await collection.siblings(key);
    if (siblings.length === 0) throw notFound(name);
    for (const sibling of siblings) await printJson(json ? sibling : sibling.value);
    return;
  }
  const wait = { timeout: Math.max(0, deadline - performance.now()) };
  if (kind === 'set') {
    const entry = await collection.waitFor(key, wait);
    if (!entry) throw notFound(name);
    return json ? printJson(entry) : printValue(entry.doc);
  }
  const value = await collection.waitFor(key, wait);
  if (value === undefined) throw notFound(name);
  return json ? printJson(value) : printValue(value);
}

/** The write that is waited for may be the one that creates the collection. */
async function openBy(deadline: number, client: Client, name: string): Promise<Opened> {
  for (;;) {
    try {
      return await open(client, name);
    } catch (error) {
      if (codeOf(error) !== 'NOT_FOUND' || performance.now() >= deadline) throw error;
      await sleep(COLLECTION_POLL_MS);
    }
  }
}

export async function list(call: Invocation, name?: string) {
  if (name === undefined) return listCollections(call);
  const { client, json, flags } = call;
  const { kind, collection } = await open(client, name);
  const options = { prefix: flags.prefix };
  if (flags.keys) {
    for await (const key of collection.keys(options))
      await printLine(json ? jsonOf(key) : word(key));
  } else if (kind === 'map') {
    for await (const [key, value] of collection.entries(options)) {
      await (json ? printJson({ key, value }) : printLine(`${word(key)}\t${jsonOf(value)}`));
    }
  } else {
    for await (const entry of collection.entries(options)) {
      await (json ? printJson(entry) : printLine(`${word(entry.id)}\t${jsonOf(entry.doc)}`));
    }
  }
}

async function listCollections({ client, json, flags: { prefix = '', keys } }: Invocation) {
  const all = (await client.collections()).filter(({ name }) => name.startsWith(prefix));
  if (keys) {
    for (const { name } of all) await printLine(json ? jsonOf(name) : word(name));
  } else if (json) {
    for (const collection of all) await printJson(collection);
  } else {
    const rows = all.map(({ name, kind, size }) => [word(name), kind, `${size}`]);
    await printTable([['NAME', 'KIND', 'SIZE'], ...rows]);
  }
}

export async function watch({ client, flags, json }: Invocation, name?: string) {
  const { prefix, initial } = flags;
  if (initial && name === undefined) throw usageError('--initial needs a collection.');
  const note = (text: string) => process.stderr.write(failureLine(text));
  const options = { prefix, onError: (error: unknown) => note(messageOf(error)) };

  function show(event: Change | Gap) {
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
    // Without --initial the kind plays no part, so the collection need not exist yet.
    const collection = initial ? (await open(client, name)).collection : client.map(name);
    await collection.watch(show, { ...options, initial });
  }
  if (process.stderr.isTTY) note('Watching. Ctrl-C ends it.');
  await stopRequest();
}
