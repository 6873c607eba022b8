import { byId, setText } from '../dom.js';
import { distinctNames, formatCount } from '../format.js';
import type { Collection, Kind } from '../snapshot.js';
import { ChoiceList } from './choice-list.js';
import { kinds } from './kinds.js';

const MAX_LISTED = 100;
const FILTER_ABOVE = 10;

type Named = Pick<Collection, 'kind' | 'name'>;

/** Collections of different kinds may share a name. */
const idOf = ({ kind, name }: Named) => `${kind}/${name}`;

export class CollectionsPane {
  readonly #filter = byId<HTMLInputElement>('collection-filter');
  readonly #list: ChoiceList;
  #collections: Collection[] = [];
  #lacksAtomicMaps = false;

  constructor(open: (collection: Named) => void) {
    this.#list = new ChoiceList(byId('collections'), (id) => {
      const slash = id.indexOf('/');
      open({ kind: id.slice(0, slash) as Kind, name: id.slice(slash + 1) });
    });
    this.#filter.addEventListener('input', () => this.#draw());
  }

  show(local: Collection[], atomic: Collection[] | undefined): void {
    const known = [...local, ...(atomic ?? [])].filter(({ kind }) => Object.hasOwn(kinds, kind));
    this.#collections = known.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    this.#lacksAtomicMaps = !atomic;
    this.#draw();
  }

  select(collection: Named | undefined): void {
    this.#list.select(collection && idOf(collection));
  }

  focus(): void {
    this.#list.focus();
  }

  #draw(): void {
    const wanted = this.#filter.value.toLowerCase();
    const matches = this.#collections.filter(({ name }) => name.toLowerCase().includes(wanted));
    const listed = matches.slice(0, MAX_LISTED);
    const labelOf = distinctNames(listed.map(({ name }) => name));
    this.#filter.hidden = this.#collections.length <= FILTER_ABOVE && wanted === '';
    this.#list.show(
      listed.map((collection) => ({
        id: idOf(collection),
        label: labelOf(collection.name),
        detail: `${kinds[collection.kind].label} · ${formatCount(collection.size)}`,
      })),
    );
    setText(byId('collections-note'), this.#noteFor(matches.length));
  }

  #noteFor(matches: number): string {
    if (matches > MAX_LISTED)
      return `Filter to see the other ${formatCount(matches - MAX_LISTED)}.`;
    if (this.#lacksAtomicMaps) return 'The atomic maps cannot be listed now.';
    if (this.#collections.length === 0) return 'None yet. The first write makes one.';
    return matches === 0 ? 'No name has that in it.' : '';
  }
}
