import { explain } from '../api.js';
import { byId, setText } from '../dom.js';
import { distinctNames, formatCount, formatName } from '../format.js';
import { LiveRead } from '../live-read.js';
import { ChoiceList } from './choice-list.js';
import { kinds } from './kinds.js';
import type { Place } from './place.js';
import { type KeyPage, readKeys } from './records.js';

const TYPING_PAUSE_MS = 200;

type Move = (change: Partial<Place>, how?: 'replaceState') => void;

const collectionOf = (place?: Place) => JSON.stringify([place?.kind, place?.name]);
const pageOf = (place?: Place) => JSON.stringify([place?.prefix, place?.cursors.at(-1)]);

/** One page of a collection's keys, without their values. */
export class KeysPane {
  readonly read = new LiveRead<KeyPage>(
    (page) => this.#show(page, this.#noteFor(page)),
    (error) => this.#show({ items: [] }, explain(error)),
  );
  readonly #prefix = byId<HTMLInputElement>('prefix');
  readonly #list: ChoiceList;
  #place: Place | undefined;
  #next: string | undefined;
  #typing: number | undefined;

  constructor(move: Move) {
    this.#list = new ChoiceList(byId('keys'), (key) => move({ key }));
    this.#prefix.addEventListener('input', () => {
      clearTimeout(this.#typing);
      const search = () => move({ prefix: this.#prefix.value, cursors: [] }, 'replaceState');
      this.#typing = setTimeout(search, TYPING_PAUSE_MS);
    });
    byId('next').addEventListener('click', () => {
      if (this.#next !== undefined) move({ cursors: [...this.#place!.cursors, this.#next] });
    });
    byId('previous').addEventListener('click', () => {
      const { cursors } = this.#place!;
      if (cursors.length > 0) move({ cursors: cursors.slice(0, -1) });
    });
  }

  open(place: Place | undefined): void {
    const isOther = collectionOf(place) !== collectionOf(this.#place);
    const hasTurned = pageOf(place) !== pageOf(this.#place);
    if (isOther || hasTurned) clearTimeout(this.#typing);
    this.#place = place;
    this.#list.select(place?.key);
    this.#prefix.hidden = !place;
    if (!place) {
      this.read.stop();
      setText(byId('keys-title'), 'Keys');
      this.#show({ items: [] }, 'Choose a collection to see its keys.');
    } else if (isOther || hasTurned) {
      if (this.#prefix.value !== place.prefix) this.#prefix.value = place.prefix;
      setText(byId('keys-title'), `${kinds[place.kind].listTitle} in ${formatName(place.name)}`);
      // The pager stays as it is, since it may hold the focus.
      if (isOther) byId('pager').hidden = true;
      this.#next = undefined;
      this.#list.show([]);
      setText(byId('keys-note'), 'Loading… A million keys take some seconds.');
      this.read.start((signal) => readKeys(place, signal));
    }
  }

  focus(): void {
    byId('keys-title').focus({ preventScroll: true });
    this.#list.focus();
  }

  #show({ items, next }: KeyPage, note: string): void {
    const isFirst = !this.#place?.cursors.length;
    const labelOf = distinctNames(items.map(({ key }) => key));
    this.#next = next;
    this.#list.show(
      items.map(({ key, count }) => ({
        id: key,
        label: labelOf(key),
        detail: count === undefined ? '' : formatCount(count),
      })),
    );
    setText(byId('keys-note'), note);
    byId('pager').hidden = isFirst && next === undefined;
    // Not `disabled`, which would drop the focus at the last page.
    byId('previous').setAttribute('aria-disabled', String(isFirst));
    byId('next').setAttribute('aria-disabled', String(next === undefined));
  }

  #noteFor({ items, isComplete }: KeyPage): string {
    const { cursors, prefix, kind } = this.#place!;
    if (isComplete === false)
      return 'There are too many keys to look at all, so some may be busier.';
    if (items.length > 0) return '';
    if (cursors.length > 0) return 'Nothing is left on this page.';
    if (prefix !== '') return 'Nothing begins with that.';
    return kinds[kind].emptyNote;
  }
}
