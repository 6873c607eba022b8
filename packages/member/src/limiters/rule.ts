import { type LimiterOptions, limiterAlgorithms } from '@uncorded/api/internal';
import { isLimitRequest, type LimitRequest, MAX_WINDOW_MS } from '@uncorded/atomic/internal';
import { rules, StoreError } from '@uncorded/store';

export type LimiterRule = Required<LimiterOptions>;

export function checkRule(options: Partial<LimiterOptions> | undefined): LimiterRule {
  const {
    limit = Number.NaN,
    window,
    algorithm = 'sliding-window',
  } = rules.checkOptions(options, ['limit', 'window', 'algorithm']);
  if (!Number.isSafeInteger(limit) || limit < 1)
    throw rules.invalidOption('limit', 'a whole number above 0');
  if (typeof window !== 'number' || !(window > 0 && window <= MAX_WINDOW_MS))
    throw rules.invalidOption(
      'window',
      `a number of milliseconds above 0, and at most ${MAX_WINDOW_MS}`,
    );
  if (!limiterAlgorithms.includes(algorithm))
    throw rules.invalidOption('algorithm', `one of: ${limiterAlgorithms.join(', ')}`);
  return { limit, window: Math.ceil(window), algorithm };
}

export function checkCost(cost: number, limit = Infinity): number {
  if (!Number.isSafeInteger(cost) || cost < 0)
    throw new StoreError('INVALID_VALUE', 'A cost must be a whole number, 0 or more.');
  if (cost <= limit) return cost;
  throw new StoreError(
    'INVALID_VALUE',
    `A cost of ${cost} is above the limit of ${limit}, so it could never be allowed. Lower the cost, or raise the limit.`,
  );
}

const wholeMs = (ms: number) => Math.min(Math.ceil(ms), MAX_WINDOW_MS);

/** Frameworks take fractions and `Infinity` for limits and times. */
export function checkRequest({ action, algorithm, cost, ...given }: LimitRequest): LimitRequest {
  const limit = Math.min(Math.floor(given.limit), Number.MAX_SAFE_INTEGER);
  const blockFor = given.blockFor && wholeMs(given.blockFor);
  const request = { action, algorithm, limit, window: wholeMs(given.window), cost, blockFor };
  if (isLimitRequest(request)) return request;
  throw new StoreError(
    'INVALID_VALUE',
    'A rate limit needs a limit and a window that are numbers above 0, and a cost that is a whole number.',
  );
}
