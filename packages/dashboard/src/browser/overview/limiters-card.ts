import { byId, element, row, setChildren, setText } from '../dom.js';
import { counted, distinctNames, formatBytes, formatCount, formatWindow } from '../format.js';
import type { LimiterStats } from '../snapshot.js';

/** The limiters that this member has opened. Their keys are addresses and users, and are not shown. */
export function showLimiters({ open, keys, bytes, maxBytes }: LimiterStats): void {
  byId('limiters-card').hidden = open.length === 0 && keys === 0;
  const labelOf = distinctNames(open.map(({ name }) => name));
  const rows = open
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, algorithm, limit, window, allowed, refused }) =>
      row(
        [
          element('bdi', '', labelOf(name)),
          element('small', '', `${formatCount(limit)} in ${formatWindow(window)}, ${algorithm}`),
        ],
        [formatCount(allowed)],
        [formatCount(refused)],
      ),
    );
  setChildren(byId('limiters'), rows);
  byId('limiter-table').hidden = rows.length === 0;
  setText(
    byId('limiters-note'),
    rows.length === 0 ? 'None is open on this member.' : 'The counts are of calls made here.',
  );
  const size = `${counted(keys, 'key')}, ${formatBytes(bytes)} of ${formatBytes(maxBytes)}`;
  setText(byId('limiters-size'), size);
}
