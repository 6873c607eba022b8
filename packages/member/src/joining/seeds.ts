import { codeOf, messageOf } from '@uncorded/error';
import { hostOf } from '@uncorded/transport/internal';
import type { MemberContext } from '../context.js';
import { Absence, suggestsAbsence } from './absence.js';
import { addressesOn } from './addresses.js';
import { otherApplicationAt } from './applications.js';
import { Retry } from './retry.js';
import { haveMostAnswered } from './silence.js';

export interface SeedEvents {
  /** Links to whoever is at the address, and resolves with that member's id. */
  dial(address: string, isRecalled: boolean): Promise<string>;
  isLive(id: string): boolean;
  /** `awaited` may have become shorter. */
  changed(): void;
  /** The member at a recalled address has left the cluster on purpose. */
  left(address: string): void;
}

/** Who named an address. It is a seed for as long as one of them does. */
export type SeedSource = 'options' | 'discovery' | 'disk';

interface Seed {
  readonly retry: Retry;
  readonly absence: Absence;
  readonly sources: Set<SeedSource>;
  /** The original Uncorded runs there, and its data has come. */
  isOriginal?: boolean;
  /** The member that answered there, for as long as it lives. */
  memberId?: string;
  /** Why the member that was last found there forbids starting a cluster beside it. */
  conflict?: unknown;
}

const isOnlyStored = ({ sources }: Seed) => sources.size === 1 && sources.has('disk');

/** Dials each seed for ever, and pauses only while the member that was found there lives. */
export class Seeds {
  /** Until `readyTimeout`, which is how a user says that silent seeds may be passed over. */
  waitsOutSilence = true;
  readonly #context: MemberContext;
  readonly #ownAddress: string;
  readonly #events: SeedEvents;
  readonly #seeds = new Map<string, Seed>();
  #isSelfNamed = false;

  constructor(context: MemberContext, ownAddress: string, events: SeedEvents) {
    this.#context = context;
    this.#ownAddress = ownAddress;
    this.#events = events;
  }

  add(address: string, source: SeedSource): void {
    if (address === this.#ownAddress) {
      this.#isSelfNamed ||= source !== 'disk';
      return;
    }
    const known = this.#seeds.get(address);
    known?.sources.add(source);
    if (known) return;
    const absence = new Absence(this.#context);
    const retry = new Retry(
      this.#context,
      () => this.#dial(address, seed),
      () => absence.maxWaitMs,
    );
    const seed: Seed = { retry, absence, sources: new Set([source]) };
    this.#seeds.set(address, seed);
    seed.retry.startNow();
  }

  /** Only ends the dialling. A member that was found there stays, for SWIM alone says who lives. */
  remove(address: string, source: SeedSource): void {
    const seed = this.#seeds.get(address);
    if (!seed?.sources.delete(source) || seed.sources.size > 0) return;
    this.#drop(address, seed);
    this.#events.changed();
  }

  /** The addresses that may hide a member. One whose member was taken for dead is among them again. */
  awaited(): string[] {
    const isSettled = ({ memberId, isOriginal, absence }: Seed) =>
      memberId === undefined ? isOriginal || absence.isProved : this.#events.isLive(memberId);
    const open = [...this.#seeds].filter(([, seed]) => !isSettled(seed));
    return [...open.map(([address]) => address), ...this.silent()];
  }

  /** The named seeds that are silent, and still awaited because too few of the others have answered. */
  silent(): string[] {
    const named = [...this.#seeds].filter(([, seed]) => !isOnlyStored(seed));
    const silent = named.filter(([, { absence }]) => absence.isProved && absence.isSilent);
    if (silent.length === 0 || !this.waitsOutSilence) return [];
    const isEnough = haveMostAnswered(
      named.map(([address, seed]) => ({ ...seed, address, isGuess: this.#isGuess(address) })),
      { isSelfNamed: this.#isSelfNamed, isOwnHost: this.#context.isOwnHost },
    );
    return isEnough ? [] : silent.map(([address]) => address);
  }

  conflict(): unknown {
    return [...this.#seeds.values()].find(({ conflict }) => conflict)?.conflict;
  }

  /** Dials again the seeds whose member has gone. */
  review(): void {
    for (const seed of this.#seeds.values()) {
      if (seed.memberId === undefined || this.#events.isLive(seed.memberId)) continue;
      seed.memberId = undefined;
      seed.retry.start();
    }
  }

  clear(): void {
    for (const [address, seed] of this.#seeds) this.#drop(address, seed);
  }

  #drop(address: string, seed: Seed): void {
    seed.retry.stop();
    this.#seeds.delete(address);
    this.#context.originals?.unfollow(address);
  }

  async #dial(address: string, seed: Seed): Promise<void> {
    const isRecalled = isOnlyStored(seed);
    const isCurrent = () => this.#seeds.get(address) === seed;
    seed.absence.dialling();
    try {
      seed.memberId = await this.#events.dial(address, isRecalled).catch((error) => {
        if (isCurrent() && !isRecalled && !this.#isGuess(address))
          return this.#followIfOriginal(address, error);
        throw error;
      });
      seed.absence.answered();
      seed.conflict = undefined;
      seed.isOriginal = seed.memberId === undefined;
      // An original is dialled again, since its upgrade will answer at the same address.
      if (!seed.isOriginal) seed.retry.stop();
      this.review();
      this.#events.changed();
    } catch (error) {
      if (isCurrent()) this.#failed(address, seed, isRecalled, error);
    }
  }

  /** Whether it is one port of a host that is searched on the whole range. */
  #isGuess(address: string): boolean {
    const { ports } = this.#context;
    if (ports.length === 0) return false;
    const range = addressesOn(hostOf(address), ports);
    return (
      range.includes(address) && range.every((it) => this.#seeds.has(it) || it === this.#ownAddress)
    );
  }

  /** The original Uncorded answers the request for a link with a 404, or before Node 10 hangs up. */
  async #followIfOriginal(address: string, error: unknown): Promise<undefined> {
    const { originals } = this.#context;
    const hasHungUp = codeOf(error) === 'ECONNRESET';
    const isNotFound =
      codeOf(error) === 'UPGRADE_REFUSED' && (error as { status?: number }).status === 404;
    if (!originals || !(isNotFound || hasHungUp)) throw error;
    // Much else hangs up too, and then the first failure says more.
    await originals.follow(address).catch((cause) => Promise.reject(hasHungUp ? error : cause));
    return undefined;
  }

  #failed(address: string, seed: Seed, isRecalled: boolean, error: unknown): void {
    const code = codeOf(error);
    this.#context.originals?.unfollow(address);
    if (isRecalled && code === 'LEFT') {
      this.#events.left(address);
      return;
    }
    seed.isOriginal = false;
    if (code === 'OTHER_APPLICATION') seed.conflict = otherApplicationAt(address, this.#context);
    else seed.conflict = code === 'PEER_HAS_NO_SECRET' ? error : undefined;
    let isExpected = isRecalled && suggestsAbsence(error);
    if (!isRecalled && this.#isGuess(address))
      isExpected = seed.absence.guessFailed(address, error);
    // Nothing ever takes a stored peer off the list of a member that is alone.
    else seed.absence.failed(address, error, this.#context.waitsForSeeds && !isRecalled);
    // A name that leads to this member today may lead to a peer tomorrow, so it is kept.
    const isRoutine = code === 'SELF' || code === 'LOADING' || isExpected;
    // Admission logs its own refusals, once they have lasted.
    if (!isRoutine && code !== 'NOT_ADMITTED') {
      const fields = { address, code, reason: messageOf(error) };
      const what = isRecalled ? 'a stored peer' : 'a seed';
      this.#context.throttled.warn(address, fields, `cannot link to ${what}, and will retry`);
    }
    this.#events.changed();
  }
}
