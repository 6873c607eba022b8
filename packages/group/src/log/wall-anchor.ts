import type { Clock } from '@uncorded/transport';

/** A shorter stop is not worth an entry. Estimates are rounded down to this, so statuses change seldom. */
export const LEAST_STOP_MS = 1000;
/** After a suspension, entries from before it still arrive. They must not erase what it has noticed. */
const NOTICE_MS = 500;
/** The stored anchor is later by up to twice this, so that it is seldom written and never too early. */
const STORED_MARGIN_MS = 500;

/**
 * Ties the keys' time to this member's wall clock, which runs on while the group is stopped or suspended.
 * Each entry moves the anchor, so an estimate covers only the time since the group last worked.
 */
export class WallAnchor {
  readonly #clock: Clock;
  readonly #store: (anchorMs: number | undefined) => void;
  /** The wall clock less the keys' time. Entries come late, so it errs towards a younger estimate. */
  #anchorMs: number | undefined;
  #storedMs: number | undefined;
  /** Likewise for the monotonic clock. */
  #monotonicAnchorMs = Infinity;
  #noticedAtMs: number | undefined;

  constructor(
    clock: Clock,
    storedMs: number | undefined,
    store: (anchorMs: number | undefined) => void,
  ) {
    this.#clock = clock;
    this.#anchorMs = this.#storedMs = storedMs;
    this.#store = store;
  }

  /** What the keys' time is at least, by this wall clock. */
  get estimate(): number | undefined {
    if (this.#anchorMs === undefined) return undefined;
    const time = this.#clock.now() - this.#anchorMs;
    return Math.max(0, time - (time % LEAST_STOP_MS));
  }

  /** Since the last entry, its wall clock has gained on its monotonic one. */
  get isAhead(): boolean {
    if (this.#anchorMs === undefined) return false;
    const nowMs = this.#clock.monotonic();
    const gainMs = this.#clock.now() - this.#anchorMs - (nowMs - this.#monotonicAnchorMs);
    this.#noticedAtMs = gainMs > LEAST_STOP_MS ? (this.#noticedAtMs ?? nowMs) : undefined;
    return this.#noticedAtMs !== undefined;
  }

  /** The state has reached that time. An entry of an earlier term may be from before a stop. */
  applied(time: number, isOfPresentTerm: boolean): void {
    const nowMs = this.#clock.monotonic();
    const anchorMs = this.#clock.now() - time;
    const hasJustNoticed = this.isAhead && nowMs - this.#noticedAtMs! < NOTICE_MS;
    this.#monotonicAnchorMs = nowMs - time;
    if (anchorMs > (this.#anchorMs ?? Infinity) && (hasJustNoticed || !isOfPresentTerm)) return;
    this.#anchorMs = anchorMs;
    const marginMs = (this.#storedMs ?? -Infinity) - anchorMs;
    if (marginMs >= 0 && marginMs <= 2 * STORED_MARGIN_MS) return;
    this.#storedMs = anchorMs + STORED_MARGIN_MS;
    this.#store(this.#storedMs);
  }

  /** Another group has a time of its own. */
  forget(): void {
    this.#anchorMs = this.#storedMs = undefined;
    this.#store(undefined);
  }
}
