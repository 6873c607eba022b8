import type { Client, RemoteMap, RemoteSet } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import type { Remote } from '../remote.js';

export interface Flags {
  wait?: string;
  siblings?: boolean;
  peers?: string;
  text?: boolean;
  bytes?: boolean;
  ttl?: string;
  expiresAt?: string;
  id?: string;
  allowDuplicates?: boolean;
  prefix?: string;
  keys?: boolean;
  initial?: boolean;
}

export interface Invocation extends Remote {
  client: Client;
  flags: Flags;
}

export type Opened =
  { kind: 'map'; collection: RemoteMap } | { kind: 'set'; collection: RemoteSet };

/** Looks the collection's kind up first, since a write with a guessed kind could create it. */
export async function open(client: Client, name: string): Promise<Opened> {
  const kind = (await client.collections()).find((it) => it.name === name)?.kind;
  if (kind === 'map') return { kind, collection: client.map(name) };
  if (kind === 'set') return { kind, collection: client.set(name) };
  const message = `There is no collection ${word(name)}. "uncorded list" shows those that exist.`;
  throw new UncordedError('NOT_FOUND', message);
}

/** The key is left out: an id may be a credential, and standard error a log. */
export function notFound(name: string): UncordedError {
  return new UncordedError('NOT_FOUND', `${word(name)} holds nothing under that key.`);
}
