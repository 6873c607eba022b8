import { type CallOptions, closed, DEFAULT_TIMEOUT_MS, noQuorum } from '@uncorded/group/internal';
import { rules } from '@uncorded/store';
import { SuspendAwareClock } from '@uncorded/transport/internal';
import { CALL_OPTIONS, type CallContext } from '../call-context.js';
import type { LeaseCaller, LeaseOperation } from './kind.js';
import { Lease, type Terms } from './lease.js';

export interface LeaseOptions extends CallOptions {
  /** How long it outlives a holder that stops renewing it, in milliseconds. The default is 10,000. */
  ttl?: number;
  /** How long to wait while another holds it. The default is 0. */
  wait?: number;
}

const DEFAULT_TTL_MS = 10_000;
/** A recovery waits out the longest lease, so none may be endless. */
const MAX_TTL_MS = 86_400_000;
const FIRST_POLL_MS = 10;
const MAX_POLL_MS = 200;

export interface LeaseEvents {
  holderId(): string;
  askingFor(ttl: number): void;
}

/** Gets leases, and keeps those that this member holds. */
export class Leases {
  readonly #context: CallContext<LeaseCaller>;
  readonly #events: LeaseEvents;
  readonly #held = new Set<Lease>();
  #isClosing = false;

  constructor(context: CallContext<LeaseCaller>, events: LeaseEvents) {
    // The group's time goes on while this machine is suspended.
    this.#context = { ...context, clock: new SuspendAwareClock(context.clock) };
    this.#events = events;
  }

  get count(): number {
    return this.#held.size;
  }

  /** `undefined` if another still holds it after `wait`. */
  async acquire(name: string, options?: LeaseOptions): Promise<Lease | undefined> {
    const { clock, caller } = this.#context;
    const terms = await this.grant(name, options);
    if (!terms) return undefined;
    const lease = new Lease(clock, caller, terms);
    this.#held.add(lease);
    lease.signal.addEventListener('abort', () => this.#held.delete(lease));
    if (!this.#isClosing) return lease;
    await lease.release();
    throw closed();
  }

  /** The same for a holder that renews it itself. At least half of its lifetime is left. */
  async grant(name: string, options?: LeaseOptions): Promise<Terms | undefined> {
    const { clock, random } = this.#context;
    const {
      wait = 0,
      signal,
      ...checked
    } = rules.checkOptions(options, [...CALL_OPTIONS, 'ttl', 'wait']);
    const ttl = checkTtl(checked.ttl);
    const timeoutMs = rules.checkTimeout(checked.timeout ?? DEFAULT_TIMEOUT_MS);
    rules.checkKey(name, this.#context.limits);
    if (typeof wait !== 'number' || !(wait >= 0))
      throw rules.invalidOption('wait', 'a number of milliseconds, 0 or more');
    const endsAtMs = clock.monotonic() + wait;
    for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(2 * pollMs, MAX_POLL_MS)) {
      signal?.throwIfAborted();
      if (this.#isClosing) throw closed();
      const attempt = this.#ask(name, ttl, Math.max(timeoutMs, endsAtMs - clock.monotonic()));
      const terms = await unlessAborted(attempt, signal, (late) => late && this.#giveBack(late));
      const leftMs = endsAtMs - clock.monotonic();
      if (terms || leftMs <= 0) return terms;
      const delayMs = Math.min(leftMs, pollMs * (0.5 + random.fraction() / 2));
      await new Promise<void>((resolve) => clock.after(delayMs, resolve, { keepAlive: true }));
    }
  }

  /** Whether that fence still held it. Its new lifetime counts from before this call. */
  async renew(
    name: string,
    fence: number,
    options?: CallOptions & { ttl?: number },
  ): Promise<boolean> {
    const { ttl, ...call } = rules.checkOptions(options, [...CALL_OPTIONS, 'ttl']);
    this.#events.askingFor(checkTtl(ttl));
    return this.#tell({ op: 'renew', lease: name, fence, ttl: checkTtl(ttl) }, call);
  }

  /** Whether that fence still held it. */
  async release(name: string, fence: number, options?: CallOptions): Promise<boolean> {
    return this.#tell(
      { op: 'release', lease: name, fence },
      rules.checkOptions(options, CALL_OPTIONS),
    );
  }

  loseAll(why: string): void {
    for (const lease of this.#held) lease.lose(why);
  }

  /** No more are acquired until `resume`. */
  async releaseAll(): Promise<void> {
    this.#isClosing = true;
    await Promise.all([...this.#held].map((lease) => lease.release()));
  }

  resume(): void {
    this.#isClosing = false;
  }

  async #tell(
    operation: Extract<LeaseOperation, { fence: number }>,
    { timeout = DEFAULT_TIMEOUT_MS, signal }: CallOptions,
  ): Promise<boolean> {
    rules.checkKey(operation.lease, this.#context.limits);
    if (!Number.isSafeInteger(operation.fence) || operation.fence < 0) {
      throw rules.invalidOption('fence', 'the one that the lease was granted with');
    }
    return (await this.#context.caller.call(operation, rules.checkTimeout(timeout), signal)).ok;
  }

  async #ask(name: string, ttl: number, timeoutMs: number): Promise<Terms | undefined> {
    const { clock, caller } = this.#context;
    const endsAtMs = clock.monotonic() + timeoutMs;
    this.#events.askingFor(ttl);
    let fence: number | undefined;
    // An answer that was long on its way may leave little or nothing of the lifetime.
    for (let askedAtMs = clock.monotonic(); askedAtMs <= endsAtMs; askedAtMs = clock.monotonic()) {
      const isFirst = fence === undefined;
      const { ok, version } = await caller.call(
        fence === undefined
          ? { op: 'acquire', lease: name, ttl, holder: this.#events.holderId() }
          : { op: 'renew', lease: name, ttl, fence },
        Math.round(endsAtMs - askedAtMs),
      );
      if (!ok && isFirst) return undefined;
      fence = ok ? (version ?? fence) : undefined;
      if (fence && clock.monotonic() - askedAtMs < ttl / 2) return { name, fence, ttl, askedAtMs };
    }
    throw noQuorum(timeoutMs);
  }

  #giveBack({ name, fence }: Terms): void {
    this.release(name, fence).catch(() => {});
  }
}

function checkTtl(ttl: unknown = DEFAULT_TTL_MS): number {
  if (typeof ttl === 'number' && ttl >= 1 && ttl <= MAX_TTL_MS) return ttl;
  throw rules.invalidOption("A lease's ttl", `from 1 to ${MAX_TTL_MS} milliseconds`);
}

/** Rejects as soon as the signal aborts, and gives `tidy` what the work brings after that. */
function unlessAborted<T>(
  work: Promise<T>,
  signal: AbortSignal | undefined,
  tidy: (late: T) => void,
) {
  return new Promise<T>((resolve, reject) => {
    const abort = () => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    work
      .then((result) => (signal?.aborted ? tidy(result) : resolve(result)), reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}
