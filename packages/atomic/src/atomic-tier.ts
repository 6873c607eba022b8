import {
  type CallOptions,
  DEFAULT_TIMEOUT_MS,
  GroupMember,
  type GroupOptions,
  type GroupStats,
} from '@uncorded/group/internal';
import { rules, StoreError } from '@uncorded/store';
import { CALL_OPTIONS, type CallContext } from './call-context.js';
import type { LeaseFields } from './leases/kind.js';
import { Leases } from './leases/leases.js';
import { machine } from './machine.js';
import { AtomicMap, type AtomicMapOptions } from './maps/atomic-map.js';
import { mapKind } from './maps/kind.js';
import type { MapCaller, MapFields } from './maps/operations.js';

/** An application declares few maps. One that opens a name for each user must not fill the memory. */
const MAX_REMEMBERED_MAPS = 1000;

/** A `machine` must have the kinds of the default one. */
export type AtomicOptions = Omit<GroupOptions, 'machine'> & Partial<Pick<GroupOptions, 'machine'>>;

export interface AtomicStats extends GroupStats {
  /** 0 on a member that holds no log. */
  keys: number;
  leasesHeld: number;
}

/** The maps that hold keys, and the first thousand leases that are held. */
export type Inventory = Required<Pick<MapFields, 'maps'> & LeaseFields>;

/** One member's atomic maps and leases. */
export class AtomicTier extends GroupMember {
  readonly leases: Leases;
  readonly #options: AtomicOptions;
  readonly #context: CallContext<MapCaller>;
  readonly #maps = new Map<string, { map: AtomicMap; options: object }>();

  constructor(options: AtomicOptions) {
    super({ machine, ...options });
    const { clock, random, store } = options;
    const context = { caller: this.caller, clock, random, limits: store.limits };
    this.#options = options;
    this.#context = context;
    this.leases = new Leases(context, {
      holderId: () => this.memberId,
      askingFor: (ttl) => this.askingToHold(ttl),
    });
  }

  createMap<T, Input = T>(name: string, options?: AtomicMapOptions<T, Input>): AtomicMap<T, Input> {
    const map = new AtomicMap<T, Input>(this.#context, name, options);
    const first = this.#maps.get(name);
    const differences = first && rules.differencesBetween(first.options, options ?? {});
    if (differences) {
      const reason = `The atomic map ${JSON.stringify(name)} ${differences.text}`;
      if (!differences.areOnlyInCode) throw new StoreError('COLLECTION_MISMATCH', reason);
      const fields = { code: 'OPTIONS_IGNORED', reason };
      this.#options.throttled.warn(reason, fields, 'ignored the options of a collection');
    }
    if (!first && this.#maps.size < MAX_REMEMBERED_MAPS) {
      this.#maps.set(name, { map: map as AtomicMap, options: { ...options } });
    }
    return (first?.map as AtomicMap<T, Input> | undefined) ?? map;
  }

  /** The map that is open under this name, or else a view with no options, which opens nothing. */
  map(name: string): AtomicMap {
    return this.#maps.get(name)?.map ?? this.plainMap(name);
  }

  /** A view with no options, even of a map that is open. A restored value has passed its schema once. */
  plainMap(name: string): AtomicMap {
    return new AtomicMap(this.#context, name);
  }

  async inventory(options?: CallOptions): Promise<Inventory> {
    const { timeout = DEFAULT_TIMEOUT_MS, signal } = rules.checkOptions(options, CALL_OPTIONS);
    const listing = this.caller.call({ op: 'list' }, rules.checkTimeout(timeout), signal);
    const { maps = [], leases = [] } = (await listing) as Partial<Inventory>;
    return { maps, leases };
  }

  override stats(): AtomicStats {
    const keys = this.partOf(mapKind)?.keyCount ?? 0;
    return { ...super.stats(), keys, leasesHeld: this.leases.count };
  }

  /** Releases its leases first. */
  override handOver(timeoutMs: number): Promise<void> {
    void this.leases.releaseAll();
    return super.handOver(timeoutMs);
  }

  override resume(): void {
    this.leases.resume();
    super.resume();
  }

  protected override holdsEnded(why: string): void {
    this.leases.loseAll(why);
  }
}
