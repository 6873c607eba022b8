import type { DeadRange, Ranges } from '@uncorded/crdt/internal';
import { type Clock, Pacer } from '@uncorded/transport';
import type { Replica } from '../replica/replica.js';
import { MAX_KILLS_PER_FRAME } from '../replication/frames.js';
import { ENTRIES_PER_SLICE, load } from './load.js';
import type { Storage } from './storage.js';

/** Merges what another member has stored, as a repair from that member would. Gives its other entries. */
export async function mergeLeftover(leftover: Storage, replica: Replica, clock: Clock) {
  const { records, others } = await load(leftover, clock);
  const held = new Map<string, number[]>();
  await new Pacer(clock, ENTRIES_PER_SLICE).each(records, (entry) => {
    if (entry.kind !== 'records') return;
    for (const { replica: id, counter } of entry.records) {
      if (!held.get(id)?.push(counter)) held.set(id, [counter]);
    }
    replica.merge(entry.records, 'repair', replica.moment());
  });
  for (const entry of others) {
    if (entry.kind !== 'known') continue;
    const dead = deadRanges(entry.replica, entry.known, held.get(entry.replica) ?? []);
    await new Pacer(clock, MAX_KILLS_PER_FRAME).each(dead, (range) =>
      replica.merge([range], 'repair', replica.moment()),
    );
  }
  replica.trimSiblings();
  return others;
}

/** A dot that is known and not held is dead. */
function* deadRanges(replica: string, known: Ranges, held: number[]): Generator<DeadRange, void> {
  const counters = Float64Array.from(held).sort();
  let next = 0;
  for (let at = 0; at < known.length; at += 2) {
    let from = known[at]!;
    const end = known[at + 1]!;
    while (from < end) {
      const to = Math.min(counters[next] ?? end, end);
      if (from < to) yield { replica, from, to };
      if (to < end) next++;
      from = Math.max(from, to + 1);
    }
  }
}
