import { byId, setText } from '../dom.js';
import { formatBytes } from '../format.js';
import type { Collection, Snapshot } from '../snapshot.js';
import { CollectionsPane } from './collections-pane.js';
import { KeysPane } from './keys-pane.js';
import { type Place, readPlace, writePlace } from './place.js';
import { ValuePane } from './value-pane.js';

type Depth = 'collections' | 'keys' | 'value';

const depthOf = (place: Place | undefined): Depth =>
  !place ? 'collections' : place.key === undefined ? 'keys' : 'value';

/** The three panes of data, which show the place that the address bar holds. */
export class Explorer {
  readonly #collections = new CollectionsPane((it) => this.#go({ ...it, prefix: '', cursors: [] }));
  readonly #keys = new KeysPane((change, how) => this.#go({ ...this.#place!, ...change }, how));
  readonly #value = new ValuePane(() => {
    this.refresh(true);
    byId('value-title').focus();
  });
  #place: Place | undefined;
  #hasOpened = false;
  #local: Collection[] = [];
  #atomic: Collection[] | undefined = [];

  constructor() {
    addEventListener('popstate', () => this.#open(readPlace()));
    for (const pane of ['keys', 'value'] as const) {
      byId(`${pane}-back`).addEventListener('click', () => this.#leave(pane));
      byId(`${pane}-pane`).addEventListener('keydown', ({ key, target }) => {
        // In a search field, Escape clears the text.
        if (key === 'Escape' && !(target as HTMLInputElement).value) this.#leave(pane);
      });
    }
  }

  show({ collections, stats }: Snapshot): void {
    this.#local = collections;
    this.#collections.show(this.#local, this.#atomic);
    this.#value.setClock(stats.now);
    setText(byId('store-size'), formatBytes(stats.store.bytes));
    // Not before now, since the member may have wanted a token first.
    if (!this.#hasOpened) this.#draw(readPlace());
    this.#hasOpened = true;
  }

  showAtomicMaps(maps: Collection[] | undefined): void {
    this.#atomic = maps;
    this.#collections.show(this.#local, this.#atomic);
  }

  refresh(atOnce: boolean): void {
    this.#keys.read.refresh(atOnce);
    this.#value.read.refresh(atOnce);
  }

  showAges(): void {
    setText(byId('keys-age'), this.#keys.read.age);
    setText(byId('value-age'), this.#value.read.age);
  }

  #leave(pane: 'keys' | 'value'): void {
    if (this.#place) this.#go(pane === 'value' ? { ...this.#place, key: undefined } : undefined);
  }

  #go(place: Place | undefined, how: 'pushState' | 'replaceState' = 'pushState'): void {
    writePlace(place, how);
    this.#open(place);
  }

  #open(place: Place | undefined): void {
    const before = this.#place;
    this.#draw(place);
    const isSameCollection = place?.kind === before?.kind && place?.name === before?.name;
    if (isSameCollection && place?.key === before?.key) return;
    const depth = depthOf(place);
    if (depth === 'collections') this.#collections.focus();
    else if (depth === 'keys' && isSameCollection) this.#keys.focus();
    else this.#reveal(depth);
  }

  #draw(place: Place | undefined): void {
    this.#place = place;
    // A narrow screen shows only the deepest pane.
    byId('dashboard').dataset.depth = depthOf(place);
    this.#collections.select(place);
    this.#keys.open(place);
    this.#value.open(place?.key === undefined ? undefined : { ...place, key: place.key });
    this.showAges();
  }

  /** Brings a pane on screen, with the page's first line if there is room for both. */
  #reveal(depth: Depth): void {
    byId(`${depth}-title`).focus({ preventScroll: true });
    const pane = byId(`${depth}-pane`);
    if (pane.getBoundingClientRect().top + scrollY < innerHeight / 3) scrollTo(0, 0);
    else pane.scrollIntoView({ block: pane.offsetHeight > innerHeight ? 'start' : 'nearest' });
  }
}
