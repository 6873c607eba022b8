import { ChoiceList } from './choice-list.js';
import { byId, setText } from './dom.js';
import { formatCount, formatName } from './format.js';
import type { Collection } from './snapshot.js';

const MAX_LISTED = 100;
const FILTER_ABOVE = 10;
/** The first page makes the member sort a collection's keys, so a large one waits to be chosen. */
const MAX_KEYS_UNASKED = 10_000;

export class CollectionsPane {
  readonly #filter = byId<HTMLInputElement>('collection-filter');
  readonly #list = new ChoiceList(byId('collections'), (name) => this.#choose(name));
  readonly #open: (collection: Collection) => void;
  #collections: Collection[] = [];
  #hasChosen = false;

  constructor(open: (collection: Collection) => void) {
    this.#open = open;
    this.#filter.addEventListener('input', () => this.#draw());
  }

  show(collections: Collection[]): void {
    this.#collections = collections.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    this.#draw();
    const first = this.#collections.find(({ size }) => size <= MAX_KEYS_UNASKED);
    if (first && !this.#hasChosen) this.#choose(first.name);
  }

  #choose(name: string): void {
    this.#hasChosen = true;
    this.#list.select(name);
    this.#open(this.#collections.find((collection) => collection.name === name)!);
  }

  #draw(): void {
    const wanted = this.#filter.value.toLowerCase();
    const matches = this.#collections.filter(({ name }) => name.toLowerCase().includes(wanted));
    this.#filter.hidden = this.#collections.length <= FILTER_ABOVE && wanted === '';
    this.#list.show(
      matches.slice(0, MAX_LISTED).map(({ name, kind, size }) => ({
        id: name,
        label: formatName(name),
        detail: `${kind} · ${formatCount(size)}`,
      })),
    );
    setText(byId('collections-note'), this.#noteFor(matches.length));
  }

  #noteFor(matches: number): string {
    if (this.#collections.length === 0) return 'None yet. The first write makes one.';
    if (matches === 0) return 'No name has that in it.';
    return matches > MAX_LISTED
      ? `Filter to see the other ${formatCount(matches - MAX_LISTED)}.`
      : '';
  }
}
