import { byId, element, row, setChildren, setText } from '../dom.js';
import { distinctNames, formatBytes, formatCount } from '../format.js';
import type { JobStats } from '../snapshot.js';

/** The states that each column adds up. */
const COLUMNS = [
  ['waiting', 'prioritized'],
  ['delayed'],
  ['waiting-children'],
  ['active'],
  ['completed'],
  ['failed'],
];

/** Each queue's counts. The jobs themselves are left to bull-board. */
export function showJobs(jobs: JobStats | undefined): void {
  byId('jobs-card').hidden = !jobs?.queueCount;
  if (!jobs) return;
  const { queues, queueCount, bytes, maxBytes } = jobs;
  const labelOf = distinctNames(queues.map(({ name }) => name));
  const rows = queues
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, isPaused, counts }) =>
      row(
        [element('bdi', '', labelOf(name)), ...(isPaused ? [element('small', '', 'paused')] : [])],
        ...COLUMNS.map((states) => [
          formatCount(states.reduce((sum, state) => sum + counts[state]!, 0)),
        ]),
      ),
    );
  setChildren(byId('queues'), rows);
  setText(byId('jobs-size'), `${formatBytes(bytes)} of ${formatBytes(maxBytes)}`);
  const cut = `Only the oldest ${queues.length} of ${formatCount(queueCount)} queues are listed.`;
  setText(byId('jobs-note'), queues.length < queueCount ? cut : '');
}
