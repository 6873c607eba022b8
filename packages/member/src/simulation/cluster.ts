import { isPromise } from 'node:util/types';
import { codeOf, UncordedError } from '@uncorded/error';
import { checkOptionNames } from '@uncorded/error/internal';
import type { Storage } from '@uncorded/store';
import type { Conditions, SimulatedHost, SimulatedNetwork } from '@uncorded/transport/simulation';
import { parseLinkAddresses } from '../joining/addresses.js';
import { Member } from '../member.js';
import type { Db } from '../member-api.js';
import type { MemberOptions } from '../member-options.js';
import { memoryDisk } from './memory-disk.js';

export const CONDITIONS = ['loss', 'duplication', 'delayMs', 'linkBytesPerSecond'];
const DEFAULT_LIMIT_MS = 120_000;

/** Checks one member's options. It is given the addresses of the members that run. */
type SettingsOf<Options> = (
  options: Options,
  running: string[],
) => Omit<MemberOptions, 'clock' | 'random' | 'parseAddresses'>;

interface Disk {
  readonly data: Storage;
  readonly log: Storage;
}

/** What outlasts a restart. */
interface Machine<Options> {
  readonly options: Options;
  readonly disk: Disk | undefined;
  host: SimulatedHost;
  member: Member;
  hasCrashed: boolean;
}

/** Its time stands still but in `advance`, `waitFor` and `converge`. It holds nothing to close. */
export class SimulatedCluster<Options extends { name?: string; disk?: boolean }> {
  readonly #settingsOf: SettingsOf<Options>;
  readonly #network: SimulatedNetwork;
  readonly #defaults: Options;
  readonly #machines: Machine<Options>[] = [];

  constructor(network: SimulatedNetwork, defaults: Options, settingsOf: SettingsOf<Options>) {
    this.#settingsOf = settingsOf;
    this.#network = network;
    this.#defaults = defaults;
  }

  get seed(): number | string {
    return this.#network.seed;
  }

  /** The simulated time that has passed. */
  get elapsedMs(): number {
    return this.#network.elapsedMs;
  }

  /** Those that have neither crashed nor been closed, oldest first. A restart keeps its place. */
  get members(): Db[] {
    return this.#running().map(({ member }) => member);
  }

  /** Returns at once, as `createServer` does. Unless it is given `join`, it joins those that run. */
  add(own?: Options): Db {
    const options = { name: `member-${this.#machines.length + 1}`, ...this.#defaults, ...own };
    const disk = options.disk ? { data: memoryDisk(), log: memoryDisk() } : undefined;
    const machine = { options, disk, ...this.#start(options, disk) };
    this.#machines.push(machine);
    return machine.member;
  }

  /** As kill -9. What it had not yet sent or stored is lost, and its promises never settle. */
  crash(member: Db): void {
    const machine = this.#machineOf(member);
    machine.hasCrashed = true;
    this.#network.crash(machine.host);
  }

  /** Crashes it if it still runs, and returns a new member with its address, options and disk. */
  restart(member: Db): Db {
    const machine = this.#machineOf(member);
    this.crash(member);
    Object.assign(machine, this.#start(machine.options, machine.disk, machine.host.address));
    return machine.member;
  }

  /** Freezes it for a time, as a long garbage collection would. */
  pause(member: Db, durationMs: number): void {
    this.#network.pause(this.#machineOf(member).host, durationMs);
  }

  /** Cuts each group off from every other member that has been added so far. */
  partition(...groups: (Db | readonly Db[])[]): void {
    const hosts = this.#machines.map(({ host }) => host);
    const sides = groups.map((group) => [group].flat().map((it) => this.#machineOf(it).host));
    for (const side of sides) {
      this.#network.partition(
        side,
        hosts.filter((host) => !side.includes(host)),
      );
    }
  }

  heal(): void {
    this.#network.heal();
  }

  /** Changes the conditions that are given, and keeps the others. */
  configure(conditions: Conditions): void {
    checkOptionNames(conditions, CONDITIONS);
    this.#network.configure(conditions);
  }

  advance(durationMs: number): Promise<void> {
    return this.#network.run(durationMs);
  }

  /** Runs until a promise settles, or a function gives a truthy value, and gives that outcome. */
  waitFor<T>(promise: PromiseLike<T>, limitMs?: number): Promise<T>;
  waitFor<T>(condition: () => T, limitMs?: number): Promise<NonNullable<Awaited<T>>>;
  async waitFor(awaited: PromiseLike<unknown> | (() => unknown), limitMs = DEFAULT_LIMIT_MS) {
    if (typeof awaited !== 'function') return this.#network.settle(awaited, limitMs);
    let outcome: unknown;
    await this.#until(`${awaited} was still false`, limitMs, () => {
      outcome = awaited();
      return Boolean(outcome);
    });
    // An async function's promise is truthy whatever it holds, which would make any wait pass.
    if (!isPromise(outcome)) return outcome;
    outcome.catch(() => {});
    const message =
      'The condition returned a promise. Pass the promise itself, or a plain function.';
    throw new UncordedError('INVALID_OPTION', message);
  }

  /**
   * Runs until these members are ready, see each other alive and hold the same state. The default
   * is all that run and have not left.
   */
  async converge(members?: readonly Db[], limitMs = DEFAULT_LIMIT_MS): Promise<void> {
    for (const member of members ?? []) this.#machineOf(member);
    const obstacle = () => obstacleAmong(members ?? this.members.filter((it) => !hasLeft(it)));
    await this.#until(
      () => `No convergence: ${obstacle()}`,
      limitMs,
      () => !obstacle(),
    );
  }

  async #until(failure: string | (() => string), limitMs: number, isDone: () => boolean) {
    try {
      await this.#network.until(isDone, limitMs);
    } catch (error) {
      if (codeOf(error) !== 'TIMEOUT') throw error;
      const what = typeof failure === 'string' ? failure : failure();
      const message = `${what} after ${limitMs} simulated ms. Replay it with seed ${this.seed}.`;
      throw new UncordedError('TIMEOUT', message);
    }
  }

  #start(options: Options, disk: Disk | undefined, address?: string) {
    const running = this.#running().filter(({ member }) => !hasLeft(member));
    const settings = this.#settingsOf(
      options,
      running.map((it) => it.host.address),
    );
    const host = this.#network.host(address);
    const member = new Member({
      ...settings,
      clock: host.clock,
      random: host.random,
      storage: disk?.data,
      atomic: settings.atomic && { ...settings.atomic, storage: disk?.log },
      openNetwork: () => ({ datagram: host.datagram, link: host.link }),
      parseAddresses: (addresses) => parseLinkAddresses(addresses, false),
    });
    return { host, member, hasCrashed: false };
  }

  #running(): Machine<Options>[] {
    return this.#machines.filter(
      ({ hasCrashed, member }) => !hasCrashed && !member.closing.aborted,
    );
  }

  #machineOf(member: Db): Machine<Options> {
    const machine = this.#machines.find((it) => it.member === member);
    if (machine) return machine;
    const message =
      'That is no member of this cluster. After a restart, use the member that it returned.';
    throw new UncordedError('UNKNOWN_MEMBER', message);
  }
}

function hasLeft(member: Db): boolean {
  return member.members()[0]?.status === 'left';
}

function obstacleAmong(members: readonly Db[]): string | undefined {
  let first: { name: string; stateHash: string } | undefined;
  const selves = members.map((member) => member.members()[0]);
  for (const [index, member] of members.entries()) {
    const { name = 'a member' } = selves[index] ?? {};
    const { ready, store } = member.stats();
    if (!ready) return `${name} was not ready`;
    const alive = new Set(member.members().flatMap((it) => (it.status === 'alive' ? it.id : [])));
    const unseen = selves.find((it) => it && !alive.has(it.id));
    if (unseen) return `${name} did not see ${unseen.name} alive`;
    first ??= { name, stateHash: store.stateHash };
    if (store.stateHash !== first.stateHash) return `${name} differed from ${first.name}`;
  }
  return undefined;
}
