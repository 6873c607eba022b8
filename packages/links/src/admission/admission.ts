import type { ThrottledLog } from '@uncorded/log';
import type { Clock, DatagramTransport, Timer } from '@uncorded/transport';
import { canonicalIp, hostOf, inRanges, isLoopback } from '@uncorded/transport/internal';
import { MAX_SOURCES } from '../wire/hello.js';
import { NamedHosts, type Resolver } from './named-hosts.js';
import { RefusalLog } from './refusal-log.js';

/** How long a member's host stays admitted once the member is gone. */
const LINGER_MS = {
  /** It may be beyond a split, which must heal even when neither side lists the other any more. */
  dead: 24 * 60 * 60_000,
  /** Its last packets are still on their way. */
  left: 10_000,
};
/** One more ends the oldest. */
const MAX_LINGERING = 4096;
const MAX_JOINED_ADDRESSES = 1024;

export interface AdmissionOptions {
  /** Valid CIDR ranges or bare IP addresses. */
  readonly allow?: readonly string[];
  /** The transports let only holders of a secret through, so a peer's host does not matter. */
  readonly isSecured?: boolean;
  /** Without it, names admit nobody. */
  readonly resolver?: Resolver;
}

/** Decides by its host whether a peer may speak to a member that has no secret. */
export class Admission {
  readonly counters = { linksRefused: 0, datagramsDropped: 0 };
  readonly refusals: RefusalLog;
  readonly #clock: Clock;
  readonly #isSecured: boolean;
  readonly #isAllowed: (ip: string) => boolean;
  readonly #hosts: NamedHosts;
  /** By reason, oldest first. */
  readonly #lingering = new Map<string, Timer>();
  readonly #joined = new Set<string>();
  #ownSources: string[] = [];
  #isClosed = false;

  constructor(clock: Clock, log: ThrottledLog, options: AdmissionOptions = {}) {
    this.#clock = clock;
    this.#isSecured = options.isSecured ?? false;
    this.#isAllowed = inRanges(options.allow ?? []);
    this.#hosts = new NamedHosts(clock, options.resolver);
    this.refusals = new RefusalLog(clock, log, (ip) => this.admitsIp(ip));
  }

  /** The rule by host alone, whether or not there is a secret. What is no IP address fails it. */
  admitsIp(ip: string): boolean {
    const canonical = canonicalIp(ip);
    return canonical !== undefined && this.#admits(canonical);
  }

  /** Counts and logs a refusal. */
  admitsLink(from: string): boolean {
    if (this.#admitsPeer(from)) return true;
    this.counters.linksRefused++;
    return false;
  }

  /** The same transport, less the datagrams of strangers. */
  guard(transport: DatagramTransport): DatagramTransport {
    if (this.#isSecured) return transport;
    return {
      bind: (receive) =>
        transport.bind((bytes, from) => {
          if (this.#admitsPeer(from)) receive(bytes, from);
          else this.counters.datagramsDropped++;
        }),
    };
  }

  seedNamed(address: string, source: string): void {
    this.#hosts.set(`${source} ${address}`, [address]);
  }

  seedDropped(address: string, source: string): void {
    this.#hosts.set(`${source} ${address}`, []);
  }

  /** Whether or not the call succeeds: two members may be told to join each other in turn. */
  joinCalled(address: string): void {
    this.#joined.delete(address);
    this.#joined.add(address);
    this.#hosts.set(`join ${address}`, [address]);
    if (this.#joined.size <= MAX_JOINED_ADDRESSES) return;
    const [oldest = ''] = this.#joined;
    this.#joined.delete(oldest);
    this.#hosts.set(`join ${oldest}`, []);
  }

  memberLives(id: string, advertised: readonly string[]): void {
    this.#hosts.set(`member ${id}`, advertised);
  }

  /** Behind NAT, or with several interfaces, these are not what the member advertises. */
  memberSendsFrom(id: string, sources: readonly string[]): void {
    const ips = sources.flatMap((address) => remoteIpOf(address) ?? []);
    if (ips.length > 0) this.#hosts.set(`source ${id}`, ips);
  }

  memberGone(id: string, how: keyof typeof LINGER_MS): void {
    const addresses = [`member ${id}`, `source ${id}`].flatMap((it) => this.#hosts.set(it, []));
    for (const address of new Set(addresses)) this.#linger(address, how);
  }

  /** Where peers have seen this member's links come from, for it to tell the others. */
  get ownSources(): string[] {
    return this.#ownSources;
  }

  seenFrom(address: string): void {
    const ip = remoteIpOf(address);
    if (ip === undefined) return;
    this.#ownSources = [...new Set([ip, ...this.#ownSources])].slice(0, MAX_SOURCES);
  }

  close(): void {
    this.#isClosed = true;
    this.#hosts.close();
    this.refusals.close();
    for (const timer of this.#lingering.values()) timer.cancel();
  }

  #admitsPeer(from: string): boolean {
    if (this.#isSecured) return true;
    const host = hostOf(from);
    // Sockets give canonical addresses, so this is all that a member's datagram costs.
    if (this.#hosts.has(host)) return true;
    const ip = canonicalIp(host);
    if (ip === undefined || this.#admits(ip)) return true;
    this.refusals.refused(ip);
    return false;
  }

  #admits(ip: string): boolean {
    if (isLoopback(ip) || this.#hosts.has(ip) || this.#isAllowed(ip)) return true;
    this.#hosts.refresh();
    return false;
  }

  #linger(address: string, how: keyof typeof LINGER_MS): void {
    if (this.#isClosed) return;
    const reason = `${how} ${address}`;
    this.#lingering.get(reason)?.cancel();
    this.#lingering.delete(reason);
    this.#hosts.set(reason, [address]);
    const timer = this.#clock.after(LINGER_MS[how], () => this.#endLinger(reason));
    this.#lingering.set(reason, timer);
    if (this.#lingering.size > MAX_LINGERING) this.#endLinger(this.#lingering.keys().next().value!);
  }

  #endLinger(reason: string): void {
    this.#lingering.get(reason)?.cancel();
    this.#lingering.delete(reason);
    this.#hosts.set(reason, []);
  }
}

/** The IP address in an address, unless it has none or that is loopback. */
export function remoteIpOf(address: string): string | undefined {
  const ip = canonicalIp(hostOf(address));
  return ip === undefined || isLoopback(ip) ? undefined : ip;
}
