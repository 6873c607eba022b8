import { explain } from '../api.js';
import { byId, element, setText } from '../dom.js';
import { distinctNames, formatCount, formatName, formatWindow } from '../format.js';
import { LiveRead } from '../live-read.js';
import { ChoiceList } from './choice-list.js';
import { kinds } from './kinds.js';
import type { Place } from './place.js';
import { type KeyPage, readCursorBefore, readKeys } from './records.js';

const TYPING_PAUSE_MS = 200;

type Move = (change: Partial<Place>, how?: 'replaceState') => void;

const collectionOf = (place?: Place) => JSON.stringify([place?.kind, place?.name]);
const pageOf = (place?: Place) =>
  JSON.stringify([place?.window, place?.prefix, place?.cursors.at(-1)]);

/** One page of a collection's keys, without their values. */
export class KeysPane {
  readonly read = new LiveRead<KeyPage>(
    (page) => this.#show(page, this.#noteFor(page)),
    (error) => this.#show({ items: [] }, explain(error)),
  );
  readonly #prefix = byId<HTMLInputElement>('prefix');
  readonly #list: ChoiceList;
  readonly #move: Move;
  #place: Place | undefined;
  #search: AbortController | undefined;
  #windows = '';
  /** A key is opened in this one, since the member's own choice may change. */
  #shownWindow: string | undefined;
  #next: string | undefined;
  #typing: number | undefined;

  constructor(move: Move) {
    this.#move = move;
    this.#list = new ChoiceList(byId('keys'), (key) =>
      move({ key, window: this.#place?.window ?? this.#shownWindow }),
    );
    this.#prefix.addEventListener('input', () => {
      clearTimeout(this.#typing);
      const search = () => move({ prefix: this.#prefix.value, cursors: [] }, 'replaceState');
      this.#typing = setTimeout(search, TYPING_PAUSE_MS);
    });
    byId('next').addEventListener('click', () => {
      if (this.#next !== undefined) move({ cursors: [...this.#place!.cursors, this.#next] });
    });
    byId('previous').addEventListener('click', () => void this.#turnBack());
  }

  open(place: Place | undefined): void {
    const isOther = collectionOf(place) !== collectionOf(this.#place);
    const hasTurned = pageOf(place) !== pageOf(this.#place);
    if (isOther || hasTurned) {
      clearTimeout(this.#typing);
      this.#search?.abort();
    }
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
      if (isOther) byId('pager').hidden = byId('windows').hidden = true;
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

  async #turnBack(): Promise<void> {
    const place = this.#place!;
    if (place.cursors.length === 0) return;
    if (place.cursors.length > 1 || !place.isFromLink)
      return this.#move({ cursors: place.cursors.slice(0, -1) });
    this.#search?.abort();
    this.#search = new AbortController();
    const { signal } = this.#search;
    try {
      const cursor = await readCursorBefore(place, signal);
      if (!signal.aborted) this.#move({ cursors: cursor === undefined ? [] : [cursor] });
    } catch (error) {
      if (!signal.aborted) setText(byId('keys-note'), explain(error));
    }
  }

  #showWindows(windows: string[]): void {
    const list = byId('windows');
    list.hidden = windows.length === 0;
    const lengthOf = (window: string) => Number(window) || Infinity;
    const sorted = windows.toSorted((a, b) => lengthOf(a) - lengthOf(b));
    // Otherwise the buttons stay, since one may hold the focus.
    if (this.#windows !== sorted.join()) {
      this.#windows = sorted.join();
      const buttons = sorted.map((window) => {
        const label = window === 'never' ? 'Never reset' : `Each ${formatWindow(Number(window))}`;
        const button = element('button', '', label);
        button.addEventListener('click', () => this.#move({ window, key: undefined }));
        return button;
      });
      list.replaceChildren(...buttons);
    }
    sorted.forEach((window, at) => {
      list.children[at]!.setAttribute('aria-current', String(window === windows[0]));
    });
  }

  #show({ items, next, windows = [] }: KeyPage, note: string): void {
    this.#showWindows(windows);
    this.#shownWindow = windows[0];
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
