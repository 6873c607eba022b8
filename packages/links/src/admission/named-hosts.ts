import { codeOf } from '@uncorded/error';
import type { Clock, Timer } from '@uncorded/transport';
import { canonicalIp, hostOf } from '@uncorded/transport/internal';

const REFRESH_INTERVAL_MS = 30_000;
/** A stranger may be a name's new address, but must not be able to drive the resolver. */
const MIN_REFRESH_INTERVAL_MS = 2_000;
const MAX_ADDRESSES_PER_NAME = 256;
const NAME_AND_PORT = /^[\w.-]+:\d+$/;

export interface Resolver {
  /** All the IP addresses of a name. Rejects with the code `ENOTFOUND` if it has none. */
  lookUp(name: string): Promise<readonly string[]>;
  /** Waits for a caller with an IP address, for a transport whose names may mean nothing to DNS. */
  readonly isLazy?: boolean;
}

interface Name {
  uses: number;
  ips: readonly string[];
  isPending: boolean;
}

/** The admitted IP addresses, filed under the reasons for them. A name counts by what it resolves to. */
export class NamedHosts {
  readonly #clock: Clock;
  readonly #resolver: Resolver | undefined;
  readonly #byReason = new Map<string, readonly string[]>();
  readonly #ipUses = new Map<string, number>();
  readonly #names = new Map<string, Name>();
  #refreshedAtMs = Number.NEGATIVE_INFINITY;
  #timer: Timer | undefined;
  #isClosed = false;

  constructor(clock: Clock, resolver: Resolver | undefined) {
    this.#clock = clock;
    this.#resolver = resolver;
  }

  has(canonical: string): boolean {
    return this.#ipUses.has(canonical);
  }

  /** Replaces the addresses that are admitted for this reason, and returns the earlier ones. */
  set(reason: string, addresses: readonly string[]): readonly string[] {
    const earlier = this.#byReason.get(reason) ?? [];
    for (const address of addresses) this.#count(address, 1);
    for (const address of earlier) this.#count(address, -1);
    if (addresses.length > 0) this.#byReason.set(reason, addresses);
    else this.#byReason.delete(reason);
    return earlier;
  }

  /** Looks every name up again, unless that was done a moment ago. */
  refresh(): void {
    const nowMs = this.#clock.monotonic();
    if (nowMs - this.#refreshedAtMs < MIN_REFRESH_INTERVAL_MS) return;
    this.#refreshedAtMs = nowMs;
    for (const [host, name] of this.#names) void this.#lookUp(host, name);
  }

  close(): void {
    this.#isClosed = true;
    this.#timer?.cancel();
  }

  #count(address: string, change: 1 | -1): void {
    const host = hostOf(address);
    const ip = canonicalIp(host);
    if (ip !== undefined) this.#countIps([ip], change);
    else if (NAME_AND_PORT.test(address)) this.#countName(host, change);
  }

  #countIps(ips: readonly string[], change: 1 | -1): void {
    for (const ip of ips) {
      const uses = (this.#ipUses.get(ip) ?? 0) + change;
      if (uses > 0) this.#ipUses.set(ip, uses);
      else this.#ipUses.delete(ip);
    }
  }

  #countName(host: string, change: 1 | -1): void {
    const known = this.#names.get(host);
    if (!known) {
      const name = { uses: 1, ips: [], isPending: false };
      this.#names.set(host, name);
      if (!this.#resolver?.isLazy) void this.#lookUp(host, name);
      return;
    }
    known.uses += change;
    if (known.uses > 0) return;
    this.#names.delete(host);
    this.#countIps(known.ips, -1);
  }

  async #lookUp(host: string, name: Name): Promise<void> {
    if (!this.#resolver || this.#isClosed) return;
    this.#timer ??= this.#clock.after(REFRESH_INTERVAL_MS, () => {
      this.#timer = undefined;
      this.#refreshedAtMs = Number.NEGATIVE_INFINITY;
      this.refresh();
    });
    // After the timer is set, or one slow answer would end the refreshes.
    if (name.isPending) return;
    name.isPending = true;
    // A resolver that is down has not said that the name has moved.
    const found = await this.#resolver
      .lookUp(host)
      .catch((error) => (codeOf(error) === 'ENOTFOUND' ? [] : name.ips));
    name.isPending = false;
    if (name.uses === 0) return;
    this.#countIps(name.ips, -1);
    name.ips = found.slice(0, MAX_ADDRESSES_PER_NAME).flatMap((ip) => canonicalIp(ip) ?? []);
    this.#countIps(name.ips, 1);
  }
}
