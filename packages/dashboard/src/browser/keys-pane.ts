import { explain } from './api.js';
import { ChoiceList } from './choice-list.js';
import { byId, setText } from './dom.js';
import { formatName } from './format.js';
import { LiveRead } from './live-read.js';
import { type KeyPage, readKeys } from './records.js';
import type { Collection } from './snapshot.js';

const TYPING_PAUSE_MS = 200;
const SLOW_ABOVE_KEYS = 100_000;

/** One page of a collection's keys, without their values. */
export class KeysPane {
  readonly #prefix = byId<HTMLInputElement>('prefix');
  readonly #read = new LiveRead();
  readonly #list: ChoiceList;
  #collection: Collection | undefined;
  /** The `after` of each page from the second to this one. */
  #cursors: string[] = [];
  #next: string | undefined;
  #searched = '';
  #typing: number | undefined;

  constructor(open: (collection: Collection, key: string) => void) {
    this.#list = new ChoiceList(byId('keys'), (key) => {
      this.#list.select(key);
      open(this.#collection!, key);
    });
    this.#prefix.addEventListener('input', () => {
      clearTimeout(this.#typing);
      this.#typing = setTimeout(() => this.#search(), TYPING_PAUSE_MS);
    });
    byId('next').addEventListener('click', () => {
      if (this.#next !== undefined) this.#turnTo([...this.#cursors, this.#next]);
    });
    byId('previous').addEventListener('click', () => {
      if (this.#cursors.length > 0) this.#turnTo(this.#cursors.slice(0, -1));
    });
  }

  open(collection: Collection): void {
    this.#collection = collection;
    this.#prefix.value = '';
    this.#list.select(undefined);
    this.#list.show([]);
    byId('keys-pane').hidden = false;
    byId('pager').hidden = true;
    const noun = collection.kind === 'map' ? 'Keys' : 'Ids';
    setText(byId('keys-title'), `${noun} in ${formatName(collection.name)}`);
    const why = ' The member sorts the keys first, which can take some seconds.';
    setText(byId('keys-note'), `Loading…${collection.size > SLOW_ABOVE_KEYS ? why : ''}`);
    this.#search();
  }

  refresh(): void {
    if (this.#collection && this.#read.isDue) this.#load();
  }

  focus(): void {
    this.#prefix.focus();
    this.#list.focus();
  }

  #search(): void {
    this.#searched = this.#prefix.value;
    this.#turnTo([]);
  }

  #turnTo(cursors: string[]): void {
    this.#cursors = cursors;
    this.#next = undefined;
    this.#load();
  }

  #load(): void {
    void this.#read.run(
      readKeys(this.#collection!, this.#searched, this.#cursors.at(-1)),
      (page) => this.#show(page, page.keys.length > 0 ? '' : this.#whyEmpty()),
      (error) => this.#show({ keys: [], next: undefined }, explain(error)),
    );
  }

  #show({ keys, next }: KeyPage, note: string): void {
    const isFirst = this.#cursors.length === 0;
    this.#next = next;
    this.#list.show(keys.map((key) => ({ id: key, label: formatName(key) })));
    setText(byId('keys-note'), note);
    setText(byId('page-number'), `Page ${this.#cursors.length + 1}`);
    byId('pager').hidden = isFirst && next === undefined;
    // Not `disabled`, which would drop the focus at the last page.
    byId('previous').setAttribute('aria-disabled', String(isFirst));
    byId('next').setAttribute('aria-disabled', String(next === undefined));
  }

  #whyEmpty(): string {
    if (this.#cursors.length > 0) return 'Nothing is left on this page.';
    return this.#searched === '' ? 'This collection is empty.' : 'Nothing begins with that.';
  }
}
