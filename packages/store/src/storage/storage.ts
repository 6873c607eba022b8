/**
 * Where a store keeps its state between runs: bytes under short keys. The store makes one call at
 * a time. An error should have a `code`, and a message that names the cause and the way out.
 */
export interface Storage {
  /** With `false`, `sync` is asked only for the batches that `take` or a majority needs. */
  readonly fsync?: boolean | undefined;
  /** Opens it, and gives all that it holds: the result of some whole batch, or else it rejects. */
  load(): Promise<Iterable<readonly [key: string, bytes: Uint8Array]>>;
  /**
   * Asked after `load`. It must differ in a copy, and once a synced batch has been lost. The right
   * to answer takes, or to vote, holds only under the identity that it was stored with.
   */
  identity?(): string | undefined;
  /**
   * Asked after `load`: the storages that members which are gone have left, each ready to `load`.
   * When the next is asked for, this one has all that the last held, which may then be deleted.
   */
  leftovers?(): AsyncIterable<Storage>;
  /**
   * Applies all of a batch or none of it. `undefined` deletes a key. Once it resolves, the batch
   * must survive the end of the process; with `sync`, a power cut too. It may be called again
   * after it has failed.
   */
  write(
    batch: ReadonlyMap<string, Uint8Array | undefined>,
    options: { sync: boolean },
  ): Promise<void>;
  /** Also called after a `load` that failed. */
  close(): Promise<void>;
}

/** Calls back once every change so far is stored, or with the reason why that has just failed. */
export type WhenStored = (callback: (error?: unknown) => void) => void;
