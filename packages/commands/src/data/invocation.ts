import { type Fields, majority, type QueryOf, readFields } from '@uncorded/api/internal';
import type { Client, CollectionKind } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { type Remote, refuseFlag } from '../remote.js';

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
  watch?: boolean;
  kind?: Kind;
  index?: string;
  term?: string;
  window?: string;
  by?: string;
  ifAbsent?: boolean;
  ifVersion?: string;
  maxAge?: string;
  yes?: boolean;
  tags?: string;
  all?: boolean;
  dryRun?: boolean;
}

export interface Invocation extends Remote {
  client: Client;
  flags: Flags;
}

/** Reads the flags that are named after these fields of an operation. */
export function flagsFor<Of extends Fields>({ flags }: Invocation, fields: Of) {
  const texts = new Map<string, string>(Object.entries(flags));
  return readFields(fields, texts, refuseFlag) as QueryOf<{ options: Of }>;
}

/** An operation's options, from the flags. A write waits for the timeout only if it waits for others. */
export function optionsFor<Of extends Fields>(call: Invocation, { options }: { options: Of }) {
  const { timeout, ...others } = options;
  const given = flagsFor(call, others) as QueryOf<{ options: Of }>;
  const isWaiting = timeout === majority.timeout || 'peers' in given;
  return isWaiting ? { ...given, timeout: call.timeoutMs } : given;
}

/** The key is left out: an id may be a credential, and standard error a log. */
export function notFound(name: string): UncordedError {
  return new UncordedError('NOT_FOUND', `${word(name)} holds nothing under that key.`);
}
