import { UncordedError } from '@uncorded/error';
import type { Entry, Position, Saved } from '@uncorded/raft';
import { decodeValue, type Storage } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { nextTurn } from '@uncorded/transport/internal';
import * as z from 'zod';
import type { Batch } from '../state/calls.js';
import type { Machine } from '../state/machine.js';
import { restoreChunk } from '../state/snapshot.js';
import { State } from '../state/state.js';
import { groupSchema, schemasOf } from '../wire/frames.js';
import { count, id, snapshotSchema } from '../wire/raft-messages.js';

/**
 * What a voter keeps. Each value is MessagePack.
 *
 *   header        the log's level as `version`, the voter's id, its group, the groups that have ended,
 *                 and the identity of the storage that it was written to
 *   vote          its term, and whom it voted for
 *   base          where its snapshot ends, and which chunks and entries are its own
 *   anchor        the wall clock less the keys' time
 *   seat          is there if the storage must be kept for the next voter
 *   aside/SLOT    the group, the level and the `base` of a log that was set aside
 *   chunk/N/I     the chunks of snapshot N
 *   entry/N/I     the entries of log N. Any key that no `base` leads to is waiting to be deleted.
 */
export const chunkKey = (snapshot: number, index: number) => `chunk/${snapshot}/${index}`;
export const asideKey = (slot: AsideSlot) => `aside/${slot}`;
export const entryKey = (log: number, index: number) => `entry/${log}/${index}`;

const identitySchema = z.object({ voterId: id, group: groupSchema.optional(), ended: z.array(id) });
const voteSchema = z.object({ term: count, votedFor: id.optional() });
const baseSchema = z.object({
  snapshot: snapshotSchema,
  chunks: count,
  chunkCount: count,
  log: count,
});

const asideSchema = z.object({ group: id, level: count, base: baseSchema, entryCount: count });
const ASIDE_SLOTS = ['ancestor', 'loser'] as const;

export type AsideSlot = (typeof ASIDE_SLOTS)[number];
export type StoredAside = z.output<typeof asideSchema>;
export type Identity = z.output<typeof identitySchema>;
export type Base = z.output<typeof baseSchema>;

/** A log, and the state as of its snapshot. */
export interface Start {
  readonly saved: Saved<Batch>;
  readonly state: State;
}

/** The log of a group that this member has left, with every entry applied. */
export interface AsideLog {
  readonly group: string;
  readonly last: Position;
  readonly state: State;
}

export interface Contents {
  readonly anchorMs?: number;
  readonly aside?: ReadonlyMap<AsideSlot, AsideLog & { stored: StoredAside }>;
  readonly identity?: Identity;
  /** It was written to another storage, whose voter may have made promises since. */
  readonly isCopy?: boolean;
  readonly log?: Start & { base: Base; snapshotBytes: number; entryBytes: number[] };
  readonly garbage: string[];
}

/** Refuses anything but a whole log: a voter that went on with less would break its promises. */
export async function readContents(
  storage: Storage,
  clock: Clock,
  machine: Machine,
): Promise<Contents> {
  const stored = new Map(await storage.load());
  if (stored.size === 0) return { garbage: [] };
  const take = <T>(key: string, schema: z.ZodType<T>): T => {
    const bytes = stored.get(key);
    stored.delete(key);
    try {
      return schema.parse(decodeValue(bytes!));
    } catch {
      throw damaged(key);
    }
  };
  const { version, ...header } = take('header', z.looseObject({ version: count }));
  if (version > machine.level) throw tooNew(version, machine.level);
  const identity = identitySchema.safeParse(header).data;
  if (!identity) throw damaged('header');
  const isCopy = header.storage !== undefined && header.storage !== storage.identity?.();
  const anchorMs = stored.has('anchor')
    ? take('anchor', z.object({ ms: z.number() })).ms
    : undefined;
  stored.delete('seat');
  const schemas = schemasOf(machine);

  async function readLog(base: Base) {
    const state = new State(machine.kinds);
    let snapshotBytes = 0;
    for (let index = 0; index < base.chunkCount; index++) {
      const key = chunkKey(base.chunks, index);
      snapshotBytes += stored.get(key)?.length ?? 0;
      restoreChunk(state, take(key, schemas.chunk));
      await nextTurn(clock);
    }
    const prefix = `entry/${base.log}/`;
    let lastIndex = base.snapshot.index;
    for (const key of stored.keys()) {
      if (!key.startsWith(prefix)) continue;
      const index = Number(key.slice(prefix.length));
      if (!Number.isSafeInteger(index)) throw damaged(key);
      lastIndex = Math.max(lastIndex, index);
    }
    const entries: Entry<Batch>[] = [];
    const entryBytes: number[] = [];
    for (let index = base.snapshot.index + 1; index <= lastIndex; index++) {
      const key = entryKey(base.log, index);
      entryBytes.push(stored.get(key)?.length ?? 0);
      const entry = take(key, schemas.entry);
      const { term } = entries.at(-1) ?? base.snapshot;
      const isInPlace = entry.index === index && (entry.seats?.index ?? index) === index;
      if (!isInPlace || entry.term < term) throw damaged(key);
      entries.push(entry);
    }
    const { index, term } = entries.at(-1) ?? base.snapshot;
    return { state, entries, last: { index, term }, snapshotBytes, entryBytes };
  }

  const aside = new Map<AsideSlot, AsideLog & { stored: StoredAside }>();
  for (const slot of ASIDE_SLOTS.filter((it) => stored.has(asideKey(it)))) {
    const record = take(asideKey(slot), asideSchema);
    const { state, entries, last } = await readLog(record.base);
    for (const { command } of entries) if (command) machine.apply(state, command);
    aside.set(slot, { group: record.group, last, state, stored: record });
  }
  const contents = { identity, isCopy, anchorMs, aside };
  if (!stored.has('base') && !stored.has('vote'))
    return { ...contents, garbage: [...stored.keys()] };

  const vote = take('vote', voteSchema);
  const base = take('base', baseSchema);
  const { entries, last, ...log } = await readLog(base);
  if (vote.term < last.term) throw damaged('vote');
  const saved = { vote, snapshot: base.snapshot, entries };
  return { ...contents, log: { ...log, saved, base }, garbage: [...stored.keys()] };
}

function damaged(key: string): UncordedError {
  return new UncordedError(
    'STORAGE_DAMAGED',
    `The atomic tier's log is damaged at "${key}", so none of it was used. Move the data folder's ".atomic" away and start again: this member then joins as a new one.`,
  );
}

function tooNew(level: number, highest: number): UncordedError {
  return new UncordedError(
    'STORAGE_TOO_NEW',
    `The atomic tier's log is at level ${level}, and this release reads up to ${highest}. Run a newer release.`,
  );
}

/** Whether a storage must be kept for the next voter after this batch, or `undefined` if the batch does not say. */
export function holdsSeatAfter(batch: ReadonlyMap<string, unknown>): boolean | undefined {
  return batch.has('seat') ? batch.get('seat') !== undefined : undefined;
}
