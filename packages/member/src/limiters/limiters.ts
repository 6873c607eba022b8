import {
  type AtomicCallOptions,
  type HandleContext,
  Limiter,
  type LimiterCalls,
  type LimiterOptions,
  type Verdict,
} from '@uncorded/api/internal';
import type { Decider, LimitRequest, Reading } from '@uncorded/atomic/internal';
import { rules, type Store, StoreError } from '@uncorded/store';
import type { Clock, Random } from '@uncorded/transport';
import { FEATURE, type KeyOwners, type KeyOwnersOptions } from '../owners/key-owners.js';
import { Doubts } from './doubts.js';
import { OwnerDecider } from './owner-decider.js';
import { checkCost, checkRequest, checkRule, type LimiterRule } from './rule.js';

/** An application declares few limiters. One that opens a name for each user must not fill the memory. */
const MAX_REMEMBERED = 1000;
const MAX_LISTED = 100;

interface Tally {
  allowed: number;
  refused: number;
}

/** `allowed` and `refused` count the calls of `consume` on this member. */
export interface LimiterStats extends Tally {
  /** In all limiters of the cluster. */
  keys: number;
  bytes: number;
  maxBytes: number;
  /** The first hundred that this member opened. */
  open: (LimiterRule & Tally & { name: string })[];
}

export interface LimitersOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly store: Store;
  readonly owners: KeyOwners;
  /** With `voters`. */
  readonly group: Decider | undefined;
  readonly maxBytes: number;
  readonly linkedPeers: KeyOwnersOptions['livePeers'];
}

interface Opened {
  readonly handle: Limiter;
  readonly calls: LimiterCalls;
  readonly rule: LimiterRule;
  readonly tally: Tally;
}

/** One member's limiters. */
export class Limiters {
  readonly #options: LimitersOptions;
  readonly #context: HandleContext;
  readonly #decider: Decider;
  readonly #doubts: Doubts;
  readonly #opened = new Map<string, Opened>();
  readonly #total: Tally = { allowed: 0, refused: 0 };

  constructor(options: LimitersOptions) {
    const { clock, random, store, owners, group, maxBytes } = options;
    // Even with voters, since a member that has none may take this one for a key's owner.
    const ownerDecider = new OwnerDecider(owners, store, maxBytes);
    this.#options = options;
    this.#context = { clock, random, Failure: StoreError as HandleContext['Failure'] };
    this.#decider = group ?? ownerDecider;
    this.#doubts = new Doubts(owners, clock);
  }

  /** Whether a linked peer runs a release without limiters. */
  get isAmongEarlierReleases(): boolean {
    return this.#options.linkedPeers().some(({ features }) => features?.has(FEATURE) === false);
  }

  create(name: string, options: LimiterOptions): Limiter {
    const rule = checkRule(options);
    const first = this.#find(name, rule);
    if (first) return first.handle;
    const tally = { allowed: 0, refused: 0 };
    const calls = this.#callsOf(name, rule, tally);
    const handle = new Limiter(this.#context, calls, name);
    if (this.#opened.size < MAX_REMEMBERED) this.#opened.set(name, { handle, calls, rule, tally });
    return handle;
  }

  /** For a request from outside, which may leave out the options of a limiter that is open. It opens nothing. */
  calls(name: string, given: Partial<LimiterOptions>): LimiterCalls {
    const open = this.#opened.get(name)?.rule;
    const { limit = open?.limit, window = open?.window, algorithm = open?.algorithm } = given;
    if (limit === undefined || window === undefined)
      throw rules.invalidOption(
        '"limit" and "window"',
        'given, as this member has not opened this limiter',
      );
    const rule = checkRule({ limit, window, algorithm });
    return this.#find(name, rule)?.calls ?? this.#callsOf(name, rule, { allowed: 0, refused: 0 });
  }

  /** For adapters, whose options differ from call to call. It spreads no doubts, so lower only a key that is never refused. */
  async request(name: string, key: string, request: LimitRequest): Promise<Reading> {
    return this.#ask(prefixOf(name, request) + key, checkRequest(request), {});
  }

  stats(): LimiterStats {
    const open = [...this.#opened]
      .slice(0, MAX_LISTED)
      .map(([name, { rule, tally }]) => ({ name, ...rule, ...tally }));
    return { ...this.#decider.stats(), ...this.#total, open };
  }

  #find(name: string, rule: LimiterRule): Opened | undefined {
    const first = this.#opened.get(rules.checkName(name));
    const differences = first && rules.differencesBetween(first.rule, rule);
    if (!differences) return first;
    throw new StoreError(
      'COLLECTION_MISMATCH',
      `The limiter ${JSON.stringify(name)} ${differences.text}`,
    );
  }

  #callsOf(name: string, rule: LimiterRule, tally: Tally): LimiterCalls {
    const { limit, window, algorithm } = rule;
    const prefix = prefixOf(name, rule);
    const requestOf = (action: LimitRequest['action'], cost: number): LimitRequest => ({
      action,
      algorithm,
      limit,
      window,
      cost,
    });
    const placeOf = (key: string) => {
      rules.checkKey(key, this.#options.store.limits);
      return prefix + key;
    };
    const verdictOf = (reading: Reading): Verdict => ({
      allowed: reading[1] === 0,
      remaining: Math.max(0, limit - reading[0]),
      retryAfter: reading[1],
    });
    return {
      consume: async ({ key, cost = 1 }, options) => {
        const asked = this.#ask(
          placeOf(key),
          requestOf('consume', checkCost(cost, limit)),
          options,
        );
        const verdict = verdictOf(Array.isArray(asked) ? asked : await asked);
        const outcome = verdict.allowed ? 'allowed' : 'refused';
        tally[outcome]++;
        this.#total[outcome]++;
        return verdict;
      },
      get: async ({ key, cost = 1 }, options) =>
        verdictOf(await this.#ask(placeOf(key), requestOf('get', checkCost(cost, limit)), options)),
      refund: async ({ key, cost = 1 }, options) =>
        this.#lower(placeOf(key), requestOf('consume', 0 - checkCost(cost)), options),
      reset: async ({ key }, options) => this.#lower(placeOf(key), requestOf('reset', 0), options),
    };
  }

  #ask(
    place: string,
    request: LimitRequest,
    options: AtomicCallOptions,
  ): Reading | Promise<Reading> {
    options.signal?.throwIfAborted();
    if (options.timeout !== undefined) rules.checkTimeout(options.timeout);
    const mayRefuse = request.cost > 0 && !this.#doubts.has(place);
    const refusal = mayRefuse && this.#decider.knownRefusal(place, request);
    return refusal || this.#decider.decide(place, request, options);
  }

  async #lower(place: string, request: LimitRequest, options: AtomicCallOptions): Promise<null> {
    // Its caller may go on without waiting.
    this.#doubts.add(place);
    await this.#ask(place, request, options);
    await this.#doubts.spread(place, this.#options.linkedPeers());
    return null;
  }
}

/** Members that differ in a limiter's algorithm, as in a deploy, never read each other's states. */
function prefixOf(name: string, { algorithm }: Pick<LimitRequest, 'algorithm'>): string {
  return `${algorithm[0]}${name.length}:${name}`;
}
