import {
  checkLeaseTtl,
  DEFAULT_MAJORITY_MS,
  type LeaseCalls,
  MAX_RENEWAL_CHARACTERS,
  MAX_RENEWALS,
} from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { rules } from '@uncorded/store';
import { ask, checkIssued } from '../call-context.js';
import type { Acquirer, Holder, LeaseContext } from './acquirer.js';

/** Turns the calls of leases into operations of the group. */
export function leaseCalls(context: LeaseContext, holder: Holder, acquirer: Acquirer): LeaseCalls {
  const { caller, limits, Failure } = context;

  function granted({ name, fence }: { name: string; fence: number }) {
    rules.checkKey(name, limits);
    return { lease: name, fence: checkIssued('fence', fence) };
  }

  function renewal(input: { name: string; fence: number }, ttl: unknown) {
    return { ...granted(input), ttl: checkLeaseTtl(ttl, Failure) };
  }

  /** A recovery allows for a lost renewal, but not for one that made the ttl longer than the log shows. */
  function noteRenewed({ lease, fence, ttl }: ReturnType<typeof renewal>, version = fence) {
    const shown = holder.copy()?.get(lease);
    holder.heldUnder(ttl, shown?.fence === fence && shown.ttl >= ttl ? fence : version);
  }

  function checkRenewals(body: unknown) {
    const isList = Array.isArray(body) && body.length > 0 && body.length <= MAX_RENEWALS;
    const renewals = isList ? body.map((it) => renewal(it ?? {}, it?.ttl)) : [];
    const characters = renewals.slice(1).reduce((sum, { lease }) => sum + lease.length, 0);
    if (isList && characters <= MAX_RENEWAL_CHARACTERS) return renewals;
    throw new Failure(
      'INVALID_VALUE',
      `Give a list of 1 to ${MAX_RENEWALS} leases, whose names have at most ${MAX_RENEWAL_CHARACTERS} characters in all.`,
    );
  }

  return {
    list: async (_, call) => (await ask(context, { op: 'list' }, call)).leases ?? [],

    async acquire({ name }, { wait = 0, timeout = DEFAULT_MAJORITY_MS, signal, ttl: given }) {
      rules.checkKey(name, limits);
      const ttl = checkLeaseTtl(given, Failure);
      const grant = await acquirer.acquire({ name, ttl, wait, timeout, signal });
      const voidMs = grant ? 0 : holder.copy()?.voidForMs(name);
      if (!voidMs) return grant;
      throw new UncordedError(
        'LEASE_HELD',
        `After a recovery, or a meeting of two groups, an earlier holder may not know that this lease has ended. It is free in ${Math.ceil(voidMs / 1000)} s.`,
      );
    },

    async renew(input, call) {
      const asked = renewal(input, call.ttl);
      const { ok, version } = await ask(context, { op: 'renew', ...asked }, call);
      if (!ok) return undefined;
      noteRenewed(asked, version);
      return null;
    },

    async renewMany({ body }, call) {
      const renewals = checkRenewals(body);
      const timeoutMs = rules.checkTimeout(call.timeout ?? DEFAULT_MAJORITY_MS);
      const [first, ...rest] = renewals.map((it) => ({ op: 'renew', ...it }) as const);
      const result = await caller.call(
        { op: 'renewMany', renewals },
        timeoutMs,
        call.signal,
        first,
      );
      let ended = result.endedFences;
      if (!ended) {
        // A group at level 1 has renewed only the first.
        const results = [result, ...(await Promise.all(rest.map((it) => ask(context, it, call))))];
        ended = renewals.flatMap(({ fence }, at) => (results[at]!.ok ? [] : fence));
      }
      const lost = new Set(ended);
      for (const it of renewals) if (!lost.has(it.fence)) noteRenewed(it, result.version);
      return { ended };
    },

    release: async (input, call) => ({
      released: (await ask(context, { op: 'release', ...granted(input) }, call)).ok,
    }),
  };
}
