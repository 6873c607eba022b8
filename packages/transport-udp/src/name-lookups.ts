import dns, { type LookupAddress } from 'node:dns';

const MAX_PENDING_NAMES = 64;
const MAX_WAITING_PER_NAME = 64;
const MAX_IPS_PER_NAME = 16;

/** Looks up host names, each once at a time: a slow resolver must not pile up datagrams. */
export class NameLookups {
  readonly #family: number;
  readonly #pending = new Map<string, ((ip: string) => void)[]>();

  /** `family` is 4, 6, or 0 for either. */
  constructor(family: number) {
    this.#family = family;
  }

  /** Calls `use` for each address. Never, if the name has none or too much is waiting already. */
  resolve(name: string, use: (ip: string) => void): void {
    const waiting = this.#pending.get(name);
    if (waiting) {
      if (waiting.length < MAX_WAITING_PER_NAME) waiting.push(use);
      return;
    }
    if (this.#pending.size >= MAX_PENDING_NAMES) return;

    const users = [use];
    this.#pending.set(name, users);
    dns.lookup(name, { family: this.#family, all: true }, (error, found) => {
      this.#pending.delete(name);
      if (error) return;
      for (const ip of destinationsAmong(found)) for (const user of users) user(ip);
    });
  }
}

/**
 * One name often stands for a whole cluster, and a resolver puts the sender's own address first, so
 * a datagram goes to all. They are sorted so that, where there are too many, all senders share some.
 */
function destinationsAmong(found: LookupAddress[]): string[] {
  // IPv4 reaches a peer on `0.0.0.0` as well as one on `::`.
  const ipv4 = found.filter(({ family }) => family === 4);
  const ips = new Set((ipv4.length > 0 ? ipv4 : found).map(({ address }) => address));
  return [...ips].sort().slice(0, MAX_IPS_PER_NAME);
}
