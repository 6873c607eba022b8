import { byId, element, row, setChildren } from '../dom.js';
import { distinctNames, formatBytes, formatCount } from '../format.js';
import type { Stats } from '../snapshot.js';

/** Each cache's counts on this member, since it started. */
export function showCaches({ store: { caches } }: Stats): void {
  const labelOf = distinctNames(Object.keys(caches));
  const rows = Object.entries(caches)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { hits, misses, evictions, bytes }]) =>
      row(
        [element('bdi', '', labelOf(name))],
        [hits + misses === 0 ? '–' : `${Math.floor((100 * hits) / (hits + misses))}%`],
        [formatCount(evictions)],
        [formatBytes(bytes)],
      ),
    );
  setChildren(byId('caches'), rows);
  byId('caches-card').hidden = rows.length === 0;
}
