import { explain, getJson } from '../api.js';
import { byId, element, row, setChildren, setText } from '../dom.js';
import { counted, distinctNames, formatDuration } from '../format.js';
import { LiveRead } from '../live-read.js';
import type { Collection, Snapshot } from '../snapshot.js';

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

function totalOf({ length }: Lease[]): string {
  if (length === 0) return 'No lease is held.';
  return length < MAX_LEASES
    ? `${counted(length, 'lease')} in all.`
    : 'Only the first thousand are listed.';
}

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
        this.#showLeases(leases, totalOf(leases));
        onMaps(maps.map((map) => ({ ...map, kind: 'atomic-map' })));
      },
      (error) => {
        this.#showLeases([], `The leases cannot be read. ${explain(error)}`);
        onMaps(undefined);
      },
    );
  }

  show({ stats: { atomic: stats }, members }: Snapshot, nameOf: (id: string) => string): void {
    this.#nameOf = nameOf;
    byId('atomic').hidden = !stats;
    if (!stats) {
      this.#read.stop();
      this.#onMaps([]);
      return;
    }
    if (!this.#read.isStarted) this.#read.start(readInventory);
    const { state, voters, seats, size, leader } = stats;
    // As health counts them: a frozen voter keeps its link for some seconds.
    const reached = voters.filter((id) => members.find((it) => it.id === id)?.status !== 'suspect');
    const isLost =
      state === 'lost' || (reached.length < voters.length && reached.length <= seats / 2);
    const isLed = leader !== undefined && reached.includes(leader);
    const lead = isLost ? 'majority lost' : isLed ? `led by ${nameOf(leader)}` : 'no leader';
    setText(byId('quorum'), `${reached.length} of ${Math.max(size, seats)} voters, ${lead}`);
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
