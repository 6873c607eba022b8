import type {
  Change,
  ExpiryOptions,
  Gap,
  RemoteMap,
  RemoteSessionMap,
  WriteOptions,
} from '@uncorded/client';

/** An entry, as `--json` prints it, and the value that is printed without that flag. */
interface Shown {
  json: unknown;
  value: unknown;
}

/** What the commands ask of a collection. A kind leaves out what it cannot do. */
export interface Opened {
  get(key: string, wait: { timeout: number }): Promise<Shown | undefined>;
  /** Where that is cheaper than `entries`. */
  keys?(options: { prefix?: string }): AsyncIterable<string>;
  entries(options: { prefix?: string }): AsyncIterable<Shown & { key: string }>;
  /** Gives what `--json` prints, or nothing if the key was not there. */
  delete(key: string, options: WriteOptions): Promise<object | undefined>;
  /** Gives what `--json` prints beside the key. */
  set?(key: string, value: unknown, options: ExpiryOptions & WriteOptions): Promise<object>;
  increment?(key: string, by: number | undefined): Promise<{ count: number }>;
  take?(key: string): Promise<Shown | undefined>;
  watch?(
    listener: (event: Change<unknown, string> | Gap) => unknown,
    options: { prefix?: string; initial?: boolean; onError(error: unknown): void },
  ): Promise<unknown>;
  /** For siblings and indexes. */
  map?: RemoteMap | RemoteSessionMap;
}
