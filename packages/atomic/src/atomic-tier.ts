import {
  AtomicMap,
  type AtomicMapCalls,
  type ErrorClass,
  type LeaseCalls,
  Leases,
} from '@uncorded/api/internal';
import { GroupMember, type GroupOptions, type GroupStats } from '@uncorded/group/internal';
import { JOB_BUDGET, type JobStats, Jobs, type Queues, queueKind } from '@uncorded/queue/internal';
import { rules, StoreError } from '@uncorded/store';
import type { CallContext } from './call-context.js';
import { Acquirer, type Holder } from './leases/acquirer.js';
import { leaseCalls } from './leases/calls.js';
import { leaseKind } from './leases/kind.js';
import { leaseWatcher } from './leases/watcher.js';
import { GroupDecider } from './limiters/decider.js';
import { LIMITER_BUDGET, limiterKind } from './limiters/kind.js';
import { machine } from './machine.js';
import { type AtomicMapOptions, type MapCalls, mapCalls } from './maps/calls.js';
import { Feed } from './maps/feed.js';
import { mapKind } from './maps/kind.js';
import type { MapFields, MapOperation } from './maps/operations.js';
import { type SetAsideMap, setAsideMaps } from './maps/set-aside.js';

/** An application declares few maps. One that opens a name for each user must not fill the memory. */
const MAX_REMEMBERED_MAPS = 1000;

/** A `machine` must have the kinds of the default one. */
export type AtomicOptions = Omit<GroupOptions, 'machine' | 'budgets'> &
  Partial<Pick<GroupOptions, 'machine'>> & {
    readonly maxJobBytes: number;
    readonly maxLimiterBytes: number;
  };

export interface AtomicStats extends GroupStats {
  /** 0 on a member that holds no log. */
  keys: number;
  watchers: number;
  leasesHeld: number;
  jobs: JobStats;
}

/** One member's atomic maps, leases, jobs and limiters. */
export class AtomicTier extends GroupMember {
  readonly leaseCalls: LeaseCalls;
  readonly leases: Leases;
  readonly #acquirer: Acquirer;
  readonly mapFeed: Feed;
  /** @internal Its types are made by zod, which the published types must not need. */
  readonly jobs: Jobs;
  /** @internal Likewise. */
  readonly limiters: GroupDecider;
  readonly #options: AtomicOptions;
  readonly #context: CallContext<MapOperation, MapFields>;
  readonly #maps = new Map<string, { map: AtomicMap; calls: AtomicMapCalls; options: object }>();
  readonly #plainCalls: MapCalls;

  constructor(options: AtomicOptions) {
    super({
      machine,
      ...options,
      budgets: {
        [JOB_BUDGET]: Math.min(options.maxJobBytes, Number.MAX_SAFE_INTEGER),
        [LIMITER_BUDGET]: Math.min(options.maxLimiterBytes, Number.MAX_SAFE_INTEGER),
      },
    });
    const { clock, random, store } = options;
    const context = {
      caller: this.caller,
      clock,
      random,
      limits: store.limits,
      Failure: StoreError as ErrorClass,
      groupLevel: () => this.groupLevel,
    };
    this.#options = options;
    this.#context = context;
    this.mapFeed = new Feed({
      clock,
      limits: store.limits,
      tables: () => this.partOf(mapKind),
      isFollowing: () => this.isFollowing,
      isOwnCall: ({ group }) => group.callerId === this.caller.id,
      onError: (err) => options.throttled.error('', { err }, 'a listener threw'),
    });
    this.#plainCalls = mapCalls(context, this.mapFeed);
    const holder: Holder = {
      id: () => this.memberId,
      copy: () => this.partOf(leaseKind),
      isMissingEvents: () => !this.isFollowing && this.quorum().state === 'available',
      heldUnder: (ttl, fence) => this.heldUnder(ttl, fence),
    };
    this.#acquirer = new Acquirer(context, holder);
    this.leaseCalls = leaseCalls(context, holder, this.#acquirer);
    this.leases = new Leases(context, this.leaseCalls);
    this.watch(leaseWatcher(holder, this.#acquirer, this.leases));
    this.jobs = new Jobs({
      caller: this.caller,
      clock,
      maxValueBytes: store.limits.maxValueBytes,
      hasDisk: options.storage !== undefined,
      memberId: () => this.memberId,
      maxBytes: () => this.budgetOf(JOB_BUDGET),
      copy: () => this.partOf(queueKind),
    });
    this.limiters = new GroupDecider(context, {
      states: () => this.partOf(limiterKind),
      isFollowing: () => this.isFollowing,
      maxBytes: () => this.budgetOf(LIMITER_BUDGET),
    });
  }

  createMap<T, Input = T>(name: string, options?: AtomicMapOptions<T, Input>): AtomicMap<T, Input> {
    const calls = mapCalls(this.#context, this.mapFeed, options as AtomicMapOptions);
    const map = this.#handle(calls, name) as AtomicMap<T, Input>;
    const first = this.#maps.get(name);
    const differences = first && rules.differencesBetween(first.options, options ?? {});
    if (differences) {
      const reason = `The atomic map ${JSON.stringify(name)} ${differences.text}`;
      if (!differences.areOnlyInCode) throw new StoreError('COLLECTION_MISMATCH', reason);
      const fields = { code: 'OPTIONS_IGNORED', reason };
      this.#options.throttled.warn(reason, fields, 'ignored the options of a collection');
    }
    if (!first && this.#maps.size < MAX_REMEMBERED_MAPS) {
      this.#maps.set(name, { map: map as AtomicMap, calls, options: { ...options } });
    }
    return (first?.map as AtomicMap<T, Input> | undefined) ?? map;
  }

  /** With the options of the map that is open under this name, if one is. It opens nothing. */
  mapCalls(name?: string): AtomicMapCalls {
    return (name && this.#maps.get(rules.checkName(name))?.calls) || this.#plainCalls;
  }

  /** A view with no options, even of a map that is open. A restored value has passed its schema once. */
  plainMap(name: string): AtomicMap {
    return this.#handle(this.#plainCalls, name);
  }

  /** False only if this member's copy keeps up with the log, and lacks the key. */
  mayHold(map: string, key: string): boolean {
    const tables = this.partOf(mapKind);
    return !tables || !this.isFollowing || tables.row(map, key) !== undefined;
  }

  /** @internal What is left of a group that lost to another, until `discardSetAside`. */
  setAsideLog(): { origin: string | undefined; maps: SetAsideMap[]; queues: Queues } | undefined {
    const state = this.setAside;
    if (!state) return undefined;
    const maps = setAsideMaps(state.partOf(mapKind));
    return { origin: this.setAsideOrigin, maps, queues: state.partOf(queueKind) };
  }

  override stats(): AtomicStats {
    const keys = this.partOf(mapKind)?.keyCount ?? 0;
    const stats = super.stats();
    const { watcherCount: watchers, waiterCount } = this.mapFeed;
    const waitingCalls = stats.waitingCalls + waiterCount;
    return {
      ...stats,
      keys,
      watchers,
      waitingCalls,
      leasesHeld: this.leases.count,
      jobs: this.jobs.stats(),
    };
  }

  override close(): Promise<void> {
    this.mapFeed.close();
    this.jobs.isClosed = true;
    return super.close();
  }

  /** Gives its leases and jobs back first. */
  override handOver(timeoutMs: number): Promise<void> {
    this.#acquirer.close();
    void this.leases.releaseAll();
    this.jobs.isClosed = true;
    this.jobs.memberEnded(this.memberId);
    return super.handOver(timeoutMs);
  }

  override resume(): void {
    this.#acquirer.resume();
    this.leases.resume();
    this.jobs.isClosed = false;
    super.resume();
  }

  protected override holdsEnded(why: string): void {
    this.leases.lose(why);
    this.#acquirer.wakeAll();
    this.jobs.knownSerial = 0;
  }

  protected override copyChanged(): void {
    this.mapFeed.applied();
    this.jobs.changed();
    this.limiters.copyChanged();
  }

  #handle(calls: MapCalls, name: string): AtomicMap {
    const watch: AtomicMap['watch'] = (listener, options) => {
      rules.checkListener(listener);
      const checked = rules.checkOptions(options, ['prefix', 'initial', 'signal']);
      return this.mapFeed.watch(name, listener, checked);
    };
    return new AtomicMap(this.#context, calls, rules.checkName(name), watch, calls.merger);
  }
}
