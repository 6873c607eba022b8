/** The bounds of the HTTP API. Those on keys and values are the store's. */
export const httpLimits = {
  /** JSON text is wordier than what is stored, so a JSON body may be this many times a value. */
  jsonBodyRatio: 2,
  /** A page ends before the item that would pass this, but always holds one. */
  maxPageBytes: 4 * 1024 * 1024,
  /** How long a request for data waits for a member that is starting. Less than a client waits. */
  readyWaitMs: 2_000,
  /** Kept for newcomers when `maxConnections` are busy, since one may be a peer or a probe. */
  spareConnections: 64,
  /** A client that has neither sent nor read for this long is the first to lose its buffers. */
  stallMs: 1_000,
  /** What the requests that wait their turn on one connection may take. */
  maxPipelinedBytes: 16 * 1024 * 1024,
  /** How far a watcher may fall behind before its stream is ended. */
  maxWatchBacklogBytes: 16 * 1024 * 1024,
  /** How long a watcher has to read the rest of a stream that has ended. */
  watchLingerMs: 10_000,
  /** Well within the minute after which proxies commonly cut a silent response. */
  watchKeepAliveMs: 15_000,
} as const;
