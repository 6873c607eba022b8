import { explain } from './api.js';
import { byId, element, setChildren } from './dom.js';
import { formatDuration, formatName, formatTime } from './format.js';
import { LiveRead } from './live-read.js';
import { type Reading, readValue } from './records.js';
import type { Collection } from './snapshot.js';
import { valueText } from './value-text.js';

/** A larger value is read again only when asked. */
const MAX_LIVE_BYTES = 64 * 1024;
const MAX_KEY_CHARACTERS = 2000;

const note = (text: string) => element('p', 'note', text);

/** One value, with its expiry and its siblings. */
export class ValuePane {
  readonly #read = new LiveRead();
  #target: { collection: Collection; key: string } | undefined;
  #expiresAt: Reading['expiresAt'] | undefined;
  #body: HTMLElement[] = [];
  #isLive = true;
  /** By the member's clock, which is the one that expires values. */
  #nowMs = 0;

  constructor(leave: () => void) {
    byId('reload').addEventListener('click', () => this.#load());
    byId('value-pane').addEventListener('keydown', ({ key }) => {
      if (key === 'Escape') leave();
    });
  }

  open(collection: Collection, key: string): void {
    this.#target = { collection, key };
    this.#showNote('Loading…');
    this.#load();
    // On a narrow screen this also scrolls the pane into view.
    byId('value-title').focus();
  }

  clear(): void {
    this.#target = undefined;
    this.#read.discard();
    byId('value-pane').hidden = false;
    this.#showNote('Choose a key to see its value, its expiry and its siblings.');
  }

  refresh(nowMs: number): void {
    this.#nowMs = nowMs;
    if (!this.#target) return;
    this.#draw();
    if (this.#isLive && this.#read.isDue) this.#load();
  }

  #load(): void {
    const { collection, key } = this.#target!;
    void this.#read.run(
      readValue(collection, key),
      (reading) => {
        if (reading) this.#show(reading);
        else this.#showNote('It is no longer here: it was removed, or it expired.');
      },
      (error) => this.#showNote(explain(error)),
    );
  }

  #show({ siblings, expiresAt, bytes }: Reading): void {
    this.#isLive = bytes <= MAX_LIVE_BYTES;
    this.#expiresAt = expiresAt;
    this.#body = siblings.flatMap(({ value, ts }, index) => {
      const role = siblings.length === 1 ? 'Value' : index === 0 ? 'Winner' : 'Sibling';
      const written = ts === undefined ? '' : `, written ${formatTime(ts)}`;
      return [element('h3', '', role + written), element('pre', 'stored', valueText(value))];
    });
    if (siblings.length > 1) {
      const text = `${siblings.length} values were written concurrently. The next write replaces them all.`;
      this.#body.unshift(element('p', 'notice', text));
    }
    this.#draw();
  }

  #showNote(text: string): void {
    this.#isLive = true;
    this.#expiresAt = undefined;
    this.#body = [note(text)];
    this.#draw();
  }

  #draw(): void {
    byId('reload').hidden = this.#isLive;
    const facts: HTMLElement[] = [];
    if (this.#target) {
      const { collection, key } = this.#target;
      const name = element('bdi', 'stored', formatName(key, MAX_KEY_CHARACTERS));
      facts.push(fact(collection.kind === 'map' ? 'Key' : 'Id', name));
    }
    if (this.#expiresAt !== undefined) facts.push(fact('Expires', this.#expiry(this.#expiresAt)));
    setChildren(byId('value'), [...facts, ...this.#body]);
  }

  #expiry(expiresAt: Reading['expiresAt']): string {
    if (expiresAt === 'never') return expiresAt;
    if (expiresAt === 'unknown') return 'unknown: a browser cannot ask for this key by name';
    const leftMs = expiresAt - this.#nowMs;
    return `${leftMs > 0 ? `in ${formatDuration(leftMs)}` : 'expired'}, at ${formatTime(expiresAt)}`;
  }
}

function fact(term: string, detail: Node | string): HTMLElement {
  return element('dl', '', element('dt', '', term), element('dd', '', detail));
}
