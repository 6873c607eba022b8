/** The bounds of the exchange with the original Uncorded. */
export const legacyLimits = {
  /** One line from an original peer, which holds whole sets. */
  maxLineBytes: 128 * 1024 * 1024,
  /** From the start of an attempt to the end of its first line. Later lines may take any time. */
  firstLineTimeoutMs: 30_000,
  connectTimeoutMs: 5_000,
  firstRetryMs: 10,
  maxRetryMs: 1_000,
  /** Each reader may keep one line in memory. */
  maxReaders: 256,
  /** Lines are made in slices of this length. */
  sliceMs: 4,
  /** The pause after a slice, as a multiple of it: the streams get a fifth of the time at most. */
  pauseRatio: 4,
  /** TCP's own probes find a peer that vanished, since the stream may carry none. */
  tcpKeepAliveMs: 60_000,
} as const;
