import type { Client, CollectionKind } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { durationOf, type Remote } from '../remote.js';

export type Kind = CollectionKind | 'atomic-map';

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
  kind?: Kind;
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

export const lifetimeOf = (flag: string, text: string): number =>
  text === 'never' ? Infinity : durationOf(flag, text);

/** The key is left out: an id may be a credential, and standard error a log. */
export function notFound(name: string): UncordedError {
  return new UncordedError('NOT_FOUND', `${word(name)} holds nothing under that key.`);
}
