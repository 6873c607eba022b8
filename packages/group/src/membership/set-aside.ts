import type { Position } from '@uncorded/raft';
import type { Disk } from '../log/disk.js';
import type { AsideLog, AsideSlot, Contents } from '../log/disk-format.js';
import type { LogHolder } from '../log/log-holder.js';
import type { Group } from '../wire/frames.js';
import { comparePositions } from './roster.js';

type LogEnd = NonNullable<Group['from']>;

const includes = (origin: LogEnd | undefined, { group, last }: LogEnd) =>
  origin?.group === group && comparePositions(last, origin.last) <= 0;

/** The logs of groups that this member has left. It keeps one in each slot. */
export class SetAside {
  readonly #disk: Disk | undefined;
  readonly #logs: Map<AsideSlot, AsideLog>;

  constructor(disk: Disk | undefined, { aside = new Map() }: Contents) {
    this.#disk = disk;
    this.#logs = new Map(aside);
  }

  /** A recovery went on from all that this holds. It is kept until this member has the new log. */
  get ancestor(): AsideLog | undefined {
    return this.#logs.get('ancestor');
  }

  /** It may hold what no other log does. It is kept until an operator discards it. */
  get loser(): AsideLog | undefined {
    return this.#logs.get('loser');
  }

  /** To be called in the turn that drops the holder's log. Of two losers, the larger stays. */
  add(holder: LogHolder, { id: group }: Group, next: Group | undefined): void {
    const last: Position = holder.raft.last;
    const isAncestor = includes(next?.from, { group, last });
    const slot = isAncestor ? 'ancestor' : 'loser';
    const state = holder.stopWithAllApplied();
    if (state.bytes <= (isAncestor ? 0 : (this.loser?.state.bytes ?? 0))) return;
    this.#logs.set(slot, { group, last, state });
    this.#disk?.setLogAside(slot, group, state.level);
  }

  /** An ancestor becomes a loser, unless the next group too goes on from all that it holds. */
  leaving({ id: group }: Group, next: Group | undefined): void {
    const { ancestor, loser } = this;
    if (!ancestor || ancestor.state.bytes <= (loser?.state.bytes ?? 0)) return;
    const isInherited = next?.from?.group === group && next.from.last.index > 0;
    if (isInherited || includes(next?.fromAside, ancestor)) return;
    this.#logs.delete('ancestor');
    this.#logs.set('loser', ancestor);
    this.#disk?.moveAside('ancestor', 'loser');
  }

  discard(slot: AsideSlot): void {
    if (this.#logs.delete(slot)) this.#disk?.discardAside(slot);
  }
}
