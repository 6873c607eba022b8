import { explain, getJson } from '../api.js';
import { byId, element, row, setChildren, setText } from '../dom.js';
import { distinctNames, formatDuration } from '../format.js';
import { LiveRead } from '../live-read.js';
import type { AtomicStats, Collection } from '../snapshot.js';

/** The API lists no more. */
const MAX_LEASES = 1000;

interface Lease {
  name: string;
  fence: number;
  holder: string;
  leftMs: number;
}

type Inventory = [leases: Lease[], maps: Omit<Collection, 'kind'>[]];

/** These need a majority, so they are read apart from the snapshot, which must never wait for one. */
const readInventory = (signal: AbortSignal): Promise<Inventory> =>
  Promise.all([
    getJson<Inventory[0]>('leases?timeout=2s', signal),
    getJson<Inventory[1]>('atomic-maps?timeout=2s', signal),
  ]);

/** The voters, the leader and the leases. */
export class AtomicCard {
  readonly #read: LiveRead<Inventory>;
  readonly #onMaps: (maps: Collection[] | undefined) => void;
  #nameOf = (id: string) => id;

  /** `onMaps` gets the atomic maps, or `undefined` while they cannot be listed. */
  constructor(onMaps: (maps: Collection[] | undefined) => void) {
    this.#onMaps = onMaps;
    this.#read = new LiveRead<Inventory>(
      ([leases, maps]) => {
        const cut = leases.length < MAX_LEASES ? '' : 'Only the first thousand are listed.';
        this.#showLeases(leases, leases.length === 0 ? 'No lease is held.' : cut);
        onMaps(maps.map((map) => ({ ...map, kind: 'atomic-map' })));
      },
      (error) => {
        this.#showLeases([], `The leases cannot be read. ${explain(error)}`);
        onMaps(undefined);
      },
    );
  }

  show(stats: AtomicStats | undefined, nameOf: (id: string) => string): void {
    this.#nameOf = nameOf;
    byId('atomic').hidden = !stats;
    if (!stats) {
      this.#read.stop();
      this.#onMaps([]);
      return;
    }
    if (!this.#read.isStarted) this.#read.start(readInventory);
    const { state, voters, size, leader } = stats;
    const lead =
      state === 'lost' ? 'majority lost' : leader ? `led by ${nameOf(leader)}` : 'no leader';
    setText(byId('quorum'), `${voters.length} of ${size} voters, ${lead}`);
  }

  refresh(atOnce: boolean): void {
    this.#read.refresh(atOnce);
  }

  showAge(): void {
    setText(byId('leases-age'), this.#read.age);
  }

  #showLeases(leases: Lease[], note: string): void {
    const labelOf = distinctNames(leases.map(({ name }) => name));
    const rows = leases
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, holder, fence, leftMs }) =>
        row(
          [element('bdi', '', labelOf(name)), element('small', '', `fence ${fence}`)],
          [element('bdi', '', this.#nameOf(holder))],
          [formatDuration(leftMs)],
        ),
      );
    setChildren(byId('leases'), rows);
    byId('lease-table').hidden = rows.length === 0;
    setText(byId('leases-note'), note);
  }
}
