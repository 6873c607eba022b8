import { byId, element, row, setChildren } from '../dom.js';
import { distinctNames, formatCount } from '../format.js';
import type { Stats } from '../snapshot.js';

/** How many keys are online under each name. */
export function showPresence({ names }: Stats['presence']): void {
  const labelOf = distinctNames(names.map(({ name }) => name));
  const rows = names.map(({ name, size }) =>
    row([element('bdi', '', labelOf(name))], [formatCount(size)]),
  );
  setChildren(byId('presence'), rows);
  byId('presence-card').hidden = rows.length === 0;
}
