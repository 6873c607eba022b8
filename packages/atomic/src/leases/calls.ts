import {
  checkLeaseTtl,
  DEFAULT_MAJORITY_MS,
  type Grant,
  giveBack,
  type LeaseCalls,
} from '@uncorded/api/internal';
import { rules } from '@uncorded/store';
import { Backoff, sleep } from '@uncorded/transport/internal';
import { ask, type CallContext, checkIssued } from '../call-context.js';
import type { LeaseFields, LeaseOperation } from './kind.js';

const FIRST_POLL_MS = 10;
const MAX_POLL_MS = 200;

export interface Holder {
  id(): string;
  askingFor(ttl: number): void;
}

/** Turns the calls of leases into operations of the group. */
export function leaseCalls(
  context: CallContext<LeaseOperation, LeaseFields>,
  holder: Holder,
): LeaseCalls {
  const { clock, random, limits } = context;

  function lifetime(given: unknown): number {
    const ttl = checkLeaseTtl(given, context.Failure);
    holder.askingFor(ttl);
    return ttl;
  }

  function granted({ name, fence }: { name: string; fence: number }) {
    rules.checkKey(name, limits);
    return { lease: name, fence: checkIssued('fence', fence) };
  }

  async function attempt(name: string, ttl: number, timeout: number): Promise<Grant | undefined> {
    const operation = { op: 'acquire', lease: name, ttl, holder: holder.id() } as const;
    const { version: fence } = await ask(context, operation, { timeout });
    return fence === undefined ? undefined : { name, fence, ttl };
  }

  const calls: LeaseCalls = {
    list: async (_, call) => (await ask(context, { op: 'list' }, call)).leases ?? [],

    async acquire({ name }, { wait = 0, timeout = DEFAULT_MAJORITY_MS, signal, ...call }) {
      rules.checkKey(name, limits);
      const ttl = lifetime(call.ttl);
      const endsAtMs = clock.monotonic() + wait;
      const backoff = new Backoff(random, FIRST_POLL_MS, MAX_POLL_MS);
      for (;;) {
        signal?.throwIfAborted();
        const asking = attempt(
          name,
          ttl,
          Math.round(Math.max(timeout, endsAtMs - clock.monotonic())),
        );
        const grant = await unlessAborted(asking, signal, (late) => late && giveBack(calls, late));
        const leftMs = endsAtMs - clock.monotonic();
        if (grant || leftMs <= 0) return grant;
        const delayMs = Math.min(leftMs, backoff.nextMs());
        await sleep(clock, delayMs);
      }
    },

    async renew(input, call) {
      const { ok } = await ask(
        context,
        { op: 'renew', ...granted(input), ttl: lifetime(call.ttl) },
        call,
      );
      return ok ? null : undefined;
    },

    release: async (input, call) => ({
      released: (await ask(context, { op: 'release', ...granted(input) }, call)).ok,
    }),
  };
  return calls;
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
