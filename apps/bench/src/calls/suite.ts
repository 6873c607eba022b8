import type { Client } from '@uncorded/client';
import type { Server } from '@uncorded/node';
import type { Redis } from 'ioredis';
import type { Cart, Size } from './carts.js';

/** What each side calls through. With voters, `member` is a follower, and the client talks to it. */
export interface Connections {
  member: Server;
  leader: Server;
  client: Client;
  redis: Redis;
}

export const MANY_CALLERS = 64;
/** A rate limit that no row reaches. */
export const LIMIT = 1_000_000;

export type Side = keyof Connections;

/** Makes a write, and waits until both other servers have it. */
export type Confirm = (write: (options?: { peers: 'all' }) => unknown) => Promise<unknown>;

export interface Shape {
  /** `new` gives each call a key of its own, and `one` gives all the same. Others share a pool. */
  keys?: 'new' | 'one';
  /** Its keys are stored first. */
  isStored?: boolean;
  /** It carries a value, and so has a row for each size. */
  isSized?: boolean;
  /** An empty result fails the benchmark. */
  mustFind?: boolean;
  /** The client has no such call. */
  isLocal?: boolean;
}

export const PLAIN: Shape = {};
export const WRITE: Shape = { isSized: true };
export const INSERT: Shape = { keys: 'new', isSized: true, mustFind: true };
export const LOOK: Shape = { isStored: true, mustFind: true };
export const READ: Shape = { ...LOOK, isSized: true };
export const DROP: Shape = { keys: 'new', isStored: true };
export const TAKE: Shape = { ...READ, keys: 'new' };

type Run<Handle> = (handle: Handle, key: string, cart: Cart, confirm: Confirm) => unknown;

/** One kind or adapter. Each side opens a handle of the same shape, so a call is written once. */
export interface Suite<Handle = unknown> {
  name: string;
  hasVoters?: boolean;
  open: { [Name in Side]?: (connection: Connections[Name]) => Handle | Promise<Handle> };
  /** Runs in a second process of the side, for calls that need an answer. */
  serve?: { [Name in Side]?: (connection: Connections[Name]) => unknown };
  store?: Run<Handle>;
  /** Frees what a row has stored. */
  free?: Run<Handle>;
  calls: Record<string, [Shape, Run<Handle>]>;
}

export const suite = <Handle>(declared: Suite<Handle>) => declared as Suite;

export interface Work {
  suite: string;
  call: string;
  size: Size;
  callers: number;
}
