import type { Gap, PresenceChange } from '@uncorded/client';
import { messageOf } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError } from '../remote.js';
import { stopRequest } from '../stop-request.js';
import { type Invocation, notFound } from './invocation.js';
import { jsonOf, note, printJson, printLine, printTable } from './output.js';

export async function presence(call: Invocation, name?: string, key?: string) {
  const { client, flags, json } = call;
  const isListing = name !== undefined && key === undefined;
  if (!isListing && (flags.watch || flags.prefix !== undefined))
    throw usageError('--watch and --prefix need a name, and no key.');
  if (name === undefined) return listNames(call);
  if (flags.watch) return watch(call, name);
  if (key === undefined) {
    for await (const [key, entries] of client.presence(name).entries({ prefix: flags.prefix })) {
      await (json ? printJson({ key, entries }) : printLine(`${word(key)}\t${jsonOf(entries)}`));
    }
    return;
  }
  const entries = await client.presence(name).get(key);
  if (entries.length === 0) throw notFound(name);
  for (const entry of entries) await printJson(entry);
}

async function listNames({ client, json }: Invocation) {
  const all = await client.presences();
  if (json) for (const it of all) await printJson(it);
  else
    await printTable([['NAME', 'KEYS'], ...all.map(({ name, size }) => [word(name), `${size}`])]);
}

async function watch({ client, flags, json }: Invocation, name: string) {
  function show(event: PresenceChange | Gap) {
    if (event.type === 'gap') {
      note('Watching again. Changes in between were missed.');
      return json && printJson({ type: 'gap', code: event.cause.code });
    }
    if (json) return printJson(event);
    return printLine([event.type, word(event.key), jsonOf(event.entries)].join('\t'));
  }
  const onError = (error: unknown) => note(messageOf(error));
  await client.presence(name).watch(show, { prefix: flags.prefix, initial: true, onError });
  if (process.stderr.isTTY) note('Watching. Ctrl-C ends it.');
  await stopRequest();
}
