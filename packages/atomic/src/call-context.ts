import {
  type AtomicCallOptions,
  DEFAULT_MAJORITY_MS,
  type HandleContext,
} from '@uncorded/api/internal';
import type { CallerOf, Result } from '@uncorded/group/internal';
import { rules, type StoreLimits } from '@uncorded/store';

type List = { op: 'list' };

/** What a kind's calls need of their member. */
export interface CallContext<Op, Fields> extends HandleContext {
  readonly caller: CallerOf<Op | List, Fields>;
  readonly limits: StoreLimits;
  groupLevel(): number;
}

/** Sends one operation to the group. */
export function ask<Op, Fields>(
  { caller }: CallContext<Op, Fields>,
  operation: NoInfer<Op | List>,
  { timeout, signal }: AtomicCallOptions,
): Promise<Result & Fields> {
  return caller.call(operation, rules.checkTimeout(timeout ?? DEFAULT_MAJORITY_MS), signal);
}

/** A version or a fence. */
export function checkIssued(name: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw rules.invalidOption(name, 'one that an earlier call gave');
}
