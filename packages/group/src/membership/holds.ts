/**
 * The holds that this member was granted, and that its copy of the log does not show. A recovery may
 * go on from a log that lacks them, so it waits them out. They are merged, to err on the long side.
 */
export class UnloggedHolds {
  #merged = { durationMs: 0, version: 0, untilMs: 0 };

  add(durationMs: number, version: number, nowMs: number): void {
    const merged = this.#merged;
    merged.durationMs = Math.max(merged.durationMs, durationMs);
    merged.version = Math.max(merged.version, version);
    merged.untilMs = Math.max(merged.untilMs, nowMs + durationMs);
  }

  longestMs(loggedVersion: number, nowMs: number): number {
    const { version, untilMs } = this.#merged;
    if (version <= loggedVersion || untilMs <= nowMs)
      this.#merged = { durationMs: 0, version: 0, untilMs: 0 };
    return this.#merged.durationMs;
  }
}
