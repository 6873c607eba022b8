import type {
  Client,
  CollectionKind,
  RemoteCounters,
  RemoteMap,
  RemoteSessionMap,
  RemoteSet,
} from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { durationOf, type Remote, usageError } from '../remote.js';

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
  kind?: CollectionKind | 'atomic-map';
  index?: string;
  term?: string;
  window?: string;
  by?: string;
  ifAbsent?: boolean;
  ifVersion?: string;
  maxAge?: string;
  yes?: boolean;
}

export interface Invocation extends Remote {
  client: Client;
  flags: Flags;
}

export type Opened =
  | { kind: 'map'; collection: RemoteMap }
  | { kind: 'set'; collection: RemoteSet }
  | { kind: 'session-map'; collection: RemoteSessionMap }
  | { kind: 'counters'; collection: RemoteCounters };

/** Looks the collection's kind up first, since a write with a guessed kind could create it. */
export async function open(call: Invocation, name: string): Promise<Opened> {
  const { client } = call;
  const kind = await kindOf(call, name);
  if (kind === 'map') return { kind, collection: client.map(name) };
  if (kind === 'set') return { kind, collection: client.set(name) };
  if (kind === 'session-map') return { kind, collection: client.sessionMap(name) };
  if (kind === 'counters') return { kind, collection: openCounters(call, name) };
  const message = `There is no collection ${word(name)}. "uncorded list" shows those that exist.`;
  throw new UncordedError('NOT_FOUND', message);
}

/** That of `--kind`, or else of the collection that has this name. */
export async function kindOf({ client, flags }: Invocation, name: string): Promise<Flags['kind']> {
  if (flags.kind) return flags.kind;
  const all = await client.collections();
  const kinds = all.filter((it) => it.name === name).map((it) => it.kind);
  if (kinds.length <= 1) return kinds[0];
  const several = `${word(name)} names several collections: ${kinds.join(', ')}.`;
  throw usageError(`${several} Choose one with --kind.`);
}

export function openCounters({ client, flags }: Invocation, name: string): RemoteCounters {
  const window = flags.window === undefined ? undefined : lifetimeOf('--window', flags.window);
  return client.counters(name, { window });
}

export const lifetimeOf = (flag: string, text: string): number =>
  text === 'never' ? Infinity : durationOf(flag, text);

/** For a command that was given `--index`. */
export function indexed({ kind, collection }: Opened): RemoteMap | RemoteSessionMap {
  if (kind === 'map' || kind === 'session-map') return collection;
  throw usageError('Only maps and session maps have indexes.');
}

/** The key is left out: an id may be a credential, and standard error a log. */
export function notFound(name: string): UncordedError {
  return new UncordedError('NOT_FOUND', `${word(name)} holds nothing under that key.`);
}
