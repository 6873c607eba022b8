import dns from 'node:dns';

const MAX_PENDING_NAMES = 64;
const MAX_WAITING_PER_NAME = 64;

/** Looks up host names, each once at a time: a slow resolver must not pile up datagrams. */
export class NameLookups {
  readonly #family: number;
  readonly #pending = new Map<string, ((ip: string) => void)[]>();

  /** `family` is 4, 6, or 0 for either. */
  constructor(family: number) {
    this.#family = family;
  }

  /** `use` is never called if the name does not resolve, or too much is waiting already. */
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
      // A datagram gets no second try, and IPv4 reaches a peer on `0.0.0.0` as well as one on `::`.
      const chosen = found.find(({ family }) => family === 4) ?? found[0];
      if (chosen) for (const user of users) user(chosen.address);
    });
  }
}
