import type { UncordedError } from '@uncorded/error';
import type { Output, SnapshotInfo, Vote } from '@uncorded/raft';
import type { Storage } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import type { Batch } from '../state/calls.js';
import { type Chunk, snapshotOf } from '../state/snapshot.js';
import { bytesOfResult, type State } from '../state/state.js';
import { Batches } from './batches.js';
import {
  type AsideSlot,
  asideKey,
  type Base,
  type Contents,
  chunkKey,
  entryKey,
  type Identity,
  type Start,
  type StoredAside,
} from './disk-format.js';

/** It is compacted once it holds twice the state, and this much more. */
const SLACK_BYTES = 256 * 1024;

/** A snapshot that is being written: the leader's, or with `own`, one of this member's state. */
interface Draft {
  readonly chunks: number;
  chunkCount: number;
  bytes: number;
  readonly own?: { snapshot: SnapshotInfo; source: Iterator<Chunk, void>; weight: number };
}

/** A voter's term, vote, snapshot and log, in a storage. */
export class Disk {
  readonly #batches: Batches;
  readonly #storageIdentity: string | undefined;
  #identity: Identity | undefined;
  #level = 1;
  #isSeated = false;
  #isKept: boolean | undefined;
  readonly #aside = new Map<AsideSlot, StoredAside>();
  #base: Base | undefined;
  #snapshotBytes: number;
  /** As `weightOf` counts, if the snapshot was made here. So a new one is never due at once. */
  #snapshotWeight: number;
  /** The size of each entry after the snapshot. */
  #entryBytes: number[];
  #logBytes: number;
  #draft: Draft | undefined;
  /** The last number given to a snapshot or a log. None is used twice while keys of it remain. */
  #serial: number;

  constructor(
    storage: Storage,
    clock: Clock,
    contents: Contents,
    failed: (error: unknown) => void,
  ) {
    const { log, garbage, aside = [] } = contents;
    for (const [slot, { stored }] of aside) this.#aside.set(slot, stored);
    const bases = [log, ...this.#aside.values()].flatMap((it) => it?.base ?? []);
    this.#batches = new Batches(storage, clock, { failed, fill: () => this.#writeOwnChunk() });
    this.#storageIdentity = storage.identity?.();
    this.#base = log?.base;
    this.#snapshotBytes = this.#snapshotWeight = log?.snapshotBytes ?? 0;
    this.#entryBytes = log?.entryBytes ?? [];
    this.#logBytes = sum(this.#entryBytes);
    this.#serial = garbage.reduce(
      (most, key) => Math.max(most, Number(key.split('/')[1]) || 0),
      Math.max(0, ...bases.flatMap((base) => [base.chunks, base.log])),
    );
    if (garbage.length > 0) this.#batches.discard(garbage);
  }

  get isFailing(): boolean {
    return this.#batches.isFailing;
  }

  get closeError(): UncordedError | undefined {
    return this.#batches.closeError;
  }

  get bytes(): number {
    return this.#snapshotBytes + this.#logBytes;
  }

  saveIdentity(identity: Identity): void {
    this.#identity = identity;
    this.#batches.put('header', {
      version: Math.max(this.#level, ...Array.from(this.#aside.values(), ({ level }) => level)),
      ...identity,
      storage: this.#storageIdentity,
    });
  }

  /** To be called in the turn that changes the log's level. An older release then refuses the storage. */
  saveLevel(level: number): void {
    if (level === this.#level) return;
    this.#level = level;
    this.saveIdentity(this.#identity!);
  }

  saveAnchor(ms: number | undefined): void {
    this.#batches.put('anchor', ms === undefined ? undefined : { ms });
  }

  /** A log that has lost to another is kept like a seat. */
  saveSeated(isSeated = this.#isSeated): void {
    this.#isSeated = isSeated;
    const isKept = isSeated || this.#aside.has('loser');
    if (isKept !== this.#isKept) this.#batches.put('seat', isKept ? {} : undefined);
    this.#isKept = isKept;
  }

  /** The log stays where it is, and `dropLog` then deletes none of it. */
  setLogAside(slot: AsideSlot, group: string, level: number): void {
    this.discardAside(slot);
    const stored = { group, level, base: this.#base!, entryCount: this.#entryBytes.length };
    this.#aside.set(slot, stored);
    this.#batches.put(asideKey(slot), stored);
    this.#base = undefined;
    this.#entryBytes = [];
    this.#logBytes = this.#snapshotBytes = 0;
  }

  moveAside(from: AsideSlot, to: AsideSlot): void {
    const stored = this.#aside.get(from)!;
    this.discardAside(to);
    this.#aside.delete(from);
    this.#aside.set(to, stored);
    this.#batches.put(asideKey(from), undefined);
    this.#batches.put(asideKey(to), stored);
    this.saveSeated();
  }

  discardAside(slot: AsideSlot): void {
    const stored = this.#aside.get(slot);
    if (!stored) return;
    this.#aside.delete(slot);
    this.#batches.put(asideKey(slot), undefined);
    this.#discardKeys(stored.base, stored.entryCount);
    this.saveSeated();
    // That log may have been all that kept an older release out.
    if (stored.level > this.#level) this.saveIdentity(this.#identity!);
  }

  /** Calls back once everything so far is synced. */
  whenSynced(callback: () => void): void {
    this.#batches.whenSynced(callback);
  }

  /** Replaces the whole log, in one batch with a change of identity in the same turn. */
  beginLog({ saved, state }: Start): void {
    this.#beginDraft();
    for (const chunk of snapshotOf(state)) this.#addChunk(chunk);
    this.#adoptDraft(saved.snapshot, ++this.#serial);
    this.#saveVote(saved.vote);
  }

  dropLog(): void {
    this.#dropDraft();
    this.#discardBase(Infinity);
    this.#base = undefined;
    this.saveLevel(1);
    this.saveSeated(false);
    for (const key of ['base', 'vote']) this.#batches.put(key, undefined);
  }

  /** Calls back once that and all before it is synced. */
  save({ restore, vote, entries }: Output<Batch, Chunk>, then: () => void): void {
    for (const step of restore) {
      if (step.type === 'begin') this.#beginDraft();
      else if (step.type === 'chunk') this.#addChunk(step.chunk);
      else this.#adoptDraft(step.snapshot, ++this.#serial);
    }
    if (vote) this.#saveVote(vote);
    const { log, snapshot } = this.#base!;
    if (entries[0]) {
      const cut = this.#entryBytes.splice(entries[0].index - snapshot.index - 1);
      this.#logBytes -= sum(cut);
      for (const at of cut.keys())
        this.#batches.put(entryKey(log, entries[0].index + at), undefined);
    }
    for (const entry of entries) {
      const bytes = this.#batches.put(entryKey(log, entry.index), entry);
      this.#entryBytes.push(bytes);
      this.#logBytes += bytes;
    }
    this.#batches.whenSynced(then);
  }

  /** `snapshot` says which entries have made `state`. It is written between the log's own batches. */
  compactIfDue(snapshot: SnapshotInfo, state: State): void {
    if (this.#draft) return;
    const unapplied = this.#entryBytes.slice(snapshot.index - this.#base!.snapshot.index);
    const replaced = this.#snapshotWeight + this.#logBytes - sum(unapplied);
    const isWorth = (bytes: number) => replaced > 2 * bytes + SLACK_BYTES;
    // The first is a lower bound, which costs nothing.
    if (!isWorth(state.bytes) || !isWorth(weightOf(state))) return;
    this.#beginDraft({ snapshot, source: snapshotOf(state), weight: weightOf(state) });
    this.#batches.start();
  }

  /** The leader's snapshot will not be finished. */
  abandonRestore(): void {
    if (!this.#draft?.own) this.#dropDraft();
  }

  close(): Promise<void> {
    return this.#batches.close();
  }

  #saveVote(vote: Vote): void {
    this.#batches.put('vote', vote);
  }

  #writeOwnChunk(): boolean {
    const own = this.#draft?.own;
    if (!own) return false;
    const { value: chunk } = own.source.next();
    if (chunk) this.#addChunk(chunk);
    else this.#adoptDraft(own.snapshot, this.#base!.log);
    return chunk !== undefined;
  }

  #beginDraft(own?: Draft['own']): void {
    this.#dropDraft();
    this.#draft = { chunks: ++this.#serial, chunkCount: 0, bytes: 0, own };
  }

  #addChunk(chunk: Chunk): void {
    const draft = this.#draft!;
    const key = chunkKey(draft.chunks, draft.chunkCount++);
    draft.bytes += this.#batches.put(key, chunk, { sync: false });
  }

  /** With the same `log`, the entries after the snapshot stay. */
  #adoptDraft(snapshot: SnapshotInfo, log: number): void {
    const { chunks, chunkCount, bytes, own } = this.#draft!;
    const base = this.#base;
    this.#discardBase(base?.log === log ? snapshot.index - base.snapshot.index : Infinity);
    this.#draft = undefined;
    this.#base = { snapshot, chunks, chunkCount, log };
    this.#snapshotBytes = bytes;
    this.#snapshotWeight = own?.weight ?? bytes;
    this.#batches.put('base', this.#base);
  }

  #dropDraft(): void {
    if (this.#draft) this.#batches.discard(chunkKeys(this.#draft));
    this.#draft = undefined;
  }

  /** The snapshot, and that many entries after it. */
  #discardBase(entryCount: number): void {
    if (!this.#base) return;
    const dropped = this.#entryBytes.splice(0, entryCount);
    this.#logBytes -= sum(dropped);
    this.#snapshotBytes = 0;
    this.#discardKeys(this.#base, dropped.length);
  }

  #discardKeys(base: Base, entryCount: number): void {
    this.#batches.discard(chunkKeys(base));
    this.#batches.discard(
      keysOf(entryCount, (at) => entryKey(base.log, base.snapshot.index + 1 + at)),
    );
  }
}

const sum = (numbers: readonly number[]) => numbers.reduce((total, it) => total + it, 0);

/** About what a snapshot would hold. That includes the results which are kept for retries. */
function weightOf(state: State): number {
  let bytes = state.bytes;
  for (const { results } of state.callers.values()) {
    for (const result of results.values()) bytes += bytesOfResult(state.kinds, result);
  }
  return bytes;
}

function* keysOf(count: number, keyAt: (index: number) => string): Generator<string, void> {
  for (let index = 0; index < count; index++) yield keyAt(index);
}

function chunkKeys({ chunks, chunkCount }: Pick<Base, 'chunks' | 'chunkCount'>) {
  return keysOf(chunkCount, (index) => chunkKey(chunks, index));
}
