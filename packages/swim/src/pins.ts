import { SwimError } from './errors.js';
import { isAddress, isLive, type Member } from './member.js';
import { checkId } from './member-id.js';
import type { MemberTable } from './member-table.js';

const MAX_PINS = 1024;

export type Pin = Pick<Member, 'id' | 'address'>;

/** The members that are never forgotten, and are probed whatever their status. */
export class Pins {
  readonly #table: MemberTable;
  /** In the order in which they are next probed. */
  readonly #byId = new Map<string, Pin>();

  constructor(table: MemberTable) {
    this.#table = table;
  }

  get size(): number {
    return this.#byId.size;
  }

  has(id: string): boolean {
    return this.#byId.has(id);
  }

  add(member: string | Pin): void {
    const isBareId = typeof member === 'string';
    const id = checkId(isBareId ? member : member?.id);
    const known = this.#table.get(id) ?? this.#byId.get(id);
    if (isBareId && !known) {
      throw new SwimError('UNKNOWN_MEMBER', `${id} is not listed. Pin it as { id, address }.`);
    }
    const address = isBareId ? known?.address : member.address;
    if (!isAddress(address)) {
      throw new SwimError('INVALID_ADDRESS', "A pin needs an address, such as '10.0.0.1:7946'.");
    }
    if (!this.has(id) && this.size >= MAX_PINS) {
      throw new SwimError('TOO_MANY_PINS', `${MAX_PINS} members are pinned. Unpin one first.`);
    }
    // One list of pins can then serve every member of a cluster.
    if (id !== this.#table.self.id) this.#byId.set(id, { id, address });
  }

  /** Follows a member that was heard from at another address. */
  follow(member: Member): void {
    const pin = this.#byId.get(member.id);
    if (pin && member.status === 'alive') pin.address = member.address;
  }

  delete(id: string): boolean {
    return this.#byId.delete(id);
  }

  clear(): void {
    this.#byId.clear();
  }

  /** In turn, one of those that the rounds leave out: dead, left, or never heard from. */
  nextAbsent(): Pin | undefined {
    for (const pin of this.#byId.values()) {
      const entry = this.#table.get(pin.id);
      if (entry && isLive(entry)) continue;
      this.#byId.delete(pin.id);
      this.#byId.set(pin.id, pin);
      return pin;
    }
    return undefined;
  }
}
