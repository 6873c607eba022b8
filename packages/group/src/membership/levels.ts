import { votersOf } from '@uncorded/raft/internal';
import { type Cluster, FEATURE, type GroupOptions } from '../context.js';
import { levelOf } from '../wire/frames.js';
import type { Membership } from './membership.js';
import { addressOf, hasDisk } from './voter-id.js';

/** For this long after the last member was upgraded, a deploy can be rolled back. */
const ROLLBACK_MS = 600_000;

/** Decides when the group's level rises. */
export class Levels {
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #membership: Membership;
  /** The least level that the members state. Each member watches it, since any may come to lead. */
  #least = { level: 0, sinceMs: 0 };

  constructor(options: GroupOptions, cluster: Cluster, membership: Membership) {
    this.#options = options;
    this.#cluster = cluster;
    this.#membership = membership;
  }

  tick(): void {
    const { clock, log } = this.#options;
    const { holder } = this.#membership;
    const statuses = this.#membership.participants().map(({ status }) => status);
    const least = Math.min(...statuses.map(levelOf));
    if (least !== this.#least.level) this.#least = { level: least, sinceMs: clock.monotonic() };
    if (!holder?.isWorking || holder.raft.role !== 'leader') return;
    const isSettled = clock.monotonic() - this.#least.sinceMs >= ROLLBACK_MS;
    const wanted = isSettled ? [least] : statuses.flatMap(({ needsLevel }) => needsLevel ?? []);
    const possible = wanted.filter((it) => it > holder.level && this.behind(it).length === 0);
    const level = Math.max(0, ...possible);
    if (level <= holder.level || !holder.raiseLevel(level)) return;
    log.info({ to: level }, "raising the atomic tier's level, so no older release can hold a seat");
  }

  /** Names the members that keep the group below that level, or might. */
  behind(level: number): string[] {
    const { roster } = this.#membership;
    const participants = this.#membership.participants();
    const older = participants.filter(({ status }) => levelOf(status) < level);
    const unheard = this.#cluster
      .livePeers()
      .filter(({ features }) => features?.has(FEATURE) ?? true)
      .filter(({ id }) => !participants.some((it) => it.id === id));
    const absent = roster ? votersOf(roster.seats).filter((id) => !roster.byVoterId(id)) : [];
    return [
      ...older.map(({ id, status }) => `${id} at ${status.address} (level ${levelOf(status)})`),
      ...unheard.map(({ id, address }) => `${id} at ${address} (not linked)`),
      ...absent.map((id) => `the voter ${hasDisk(id) ? id : `at ${addressOf(id)}`} (out of reach)`),
    ];
  }
}
