import { byId, element, row, setChildren, setText } from '../dom.js';
import { distinctNames, formatBytes, formatCount, formatDuration } from '../format.js';
import type { LimiterStats } from '../snapshot.js';

/** The limiters that this member has opened. Their keys are addresses and users, and are not shown. */
export function showLimiters({ open, keys, bytes, maxBytes }: LimiterStats): void {
  byId('limiters-card').hidden = open.length === 0 && keys === 0;
  const labelOf = distinctNames(open.map(({ name }) => name));
  const rows = open
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, algorithm, limit, window, allowed, refused }) =>
      row(
        [element('bdi', '', labelOf(name)), element('small', '', algorithm)],
        [formatCount(limit)],
        [formatDuration(window)],
        [formatCount(allowed)],
        [formatCount(refused)],
      ),
    );
  setChildren(byId('limiters'), rows);
  const size = `${formatCount(keys)} ${keys === 1 ? 'key' : 'keys'}, ${formatBytes(bytes)} of ${formatBytes(maxBytes)}`;
  setText(byId('limiters-size'), size);
}
