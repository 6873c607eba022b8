/** What happened to a key of an atomic map. */
export type AtomicChange<T = unknown> = {
  key: string;
  /** Of the value that came, or of the one that went. */
  version: number;
  /** Whether a call on the member that is being watched caused it. */
  local: boolean;
} & ({ type: 'set'; value: T } | { type: 'delete' | 'expire'; value?: undefined });

/** What differs between the watches of a member and of a client, whose stream must open and may break. */
export interface Watching {
  /** What a listener may get beside changes. */
  event: unknown;
  options: object;
  result: unknown;
}

export interface MemberWatching {
  event: never;
  options: {
    prefix?: string;
    /** What the map holds comes first, as `set` events. */
    initial?: boolean;
    signal?: AbortSignal;
  };
  result: () => void;
}
