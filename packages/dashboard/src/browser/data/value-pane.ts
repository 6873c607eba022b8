import { explain } from '../api.js';
import { byId, element, setChildren, setText } from '../dom.js';
import { formatDuration, formatKey, formatName, formatTime } from '../format.js';
import { LiveRead } from '../live-read.js';
import { DeleteDialog } from './delete-dialog.js';
import { kinds } from './kinds.js';
import { type Absence, canDelete, type Reading, readValue, type Target } from './records.js';
import { valueFile, valueText } from './value-text.js';

const FIRST_CHARACTERS = 64_000;
/** A browser takes seconds to lay out more. The rest is in the download. */
const MAX_CHARACTERS = FIRST_CHARACTERS * 16;

const absences: Record<Absence, string> = {
  missing: 'It is not here: it was deleted, it expired, or it was never written.',
  deleted: 'This session was deleted, and cannot be set again.',
};

const idOf = (target?: Target) =>
  JSON.stringify([target?.kind, target?.name, target?.window, target?.key]);

/** One value, with its expiry and its siblings. */
export class ValuePane {
  readonly read = new LiveRead<Reading | Absence>(
    (found) =>
      typeof found === 'string' ? this.#show(undefined, absences[found]) : this.#show(found),
    (error) => this.#show(undefined, explain(error)),
  );
  readonly #dialog: DeleteDialog;
  #target: Target | undefined;
  #reading: Reading | undefined;
  #limit = FIRST_CHARACTERS;
  /** By the member's clock, which is the one that expires values. */
  #nowMs = 0;

  constructor(onDeleted: () => void) {
    this.#dialog = new DeleteDialog((target, report) => {
      if (idOf(target) === idOf(this.#target)) setText(byId('deleted'), report);
      onDeleted();
    });
    byId('delete').addEventListener('click', () => {
      this.#dialog.open(this.#target!, this.#reading!.version);
    });
    byId('download').addEventListener('click', () => this.#download());
    byId('more').addEventListener('click', () => {
      this.#limit *= 4;
      byId('value').focus();
      this.#show(this.#reading);
    });
  }

  open(target: Target | undefined): void {
    if (target && idOf(target) === idOf(this.#target)) return;
    this.#target = target;
    this.#limit = FIRST_CHARACTERS;
    this.#dialog.close();
    setText(byId('deleted'), '');
    byId('value').scrollTo(0, 0);
    setText(byId('value-title'), target ? `Value in ${formatName(target.name)}` : 'Value');
    this.#show(undefined, target ? 'Loading…' : 'Choose a key to see its value.');
    if (target) this.read.start((signal) => readValue(target, signal));
    else this.read.stop();
  }

  setClock(nowMs: number): void {
    this.#nowMs = nowMs;
    this.#showFacts();
  }

  #show(reading: Reading | undefined, note = ''): void {
    this.#reading = reading;
    const { siblings = [] } = reading ?? {};
    const texts = siblings.map(({ value }) => valueText(value, this.#limit));
    const body = texts.flatMap(({ text, form }, index) => {
      const { ts } = siblings[index]!;
      const only = kinds[this.#target!.kind].valueTitle;
      const role = siblings.length === 1 ? only : index === 0 ? 'Winner' : 'Sibling';
      const about = [role, form, ts !== undefined && `written ${formatTime(ts)}`].filter(Boolean);
      return [element('h3', '', about.join(', ')), element('pre', 'stored', text)];
    });
    if (siblings.length > 1) {
      const text = `${siblings.length} values were written concurrently. The next write replaces them all.`;
      body.unshift(element('p', 'notice', text));
    }
    setChildren(byId('value'), body);
    const isCut = texts.some((it) => it.isCut);
    setText(byId('value-note'), isCut ? 'This is the beginning. The download has it all.' : note);
    byId('value').hidden = byId('actions').hidden = !reading;
    byId('more').hidden = !isCut || this.#limit >= MAX_CHARACTERS;
    if (this.#target) {
      const { verb, noun, canDownload } = kinds[this.#target.kind];
      setText(byId('delete'), `${verb} ${noun}…`);
      byId('delete').hidden = !canDelete(this.#target);
      byId('download').hidden = !canDownload;
    }
    this.#showFacts();
  }

  #showFacts(): void {
    const facts: HTMLElement[] = [];
    if (this.#target) {
      const { kind, key } = this.#target;
      const { expiresAt, version } = this.#reading ?? {};
      facts.push(fact(kinds[kind].keyTitle, element('bdi', 'stored', formatKey(key))));
      if (version !== undefined) facts.push(fact('Version', String(version)));
      if (expiresAt !== undefined) {
        facts.push(fact(kinds[kind].expiryTitle, this.#expiry(expiresAt)));
      }
    }
    setChildren(byId('facts'), facts);
  }

  #expiry(expiresAt: Reading['expiresAt']): string {
    if (expiresAt === 'never') return expiresAt;
    if (expiresAt === 'unknown') return 'unknown: a browser cannot ask for this key by name';
    const leftMs = expiresAt - this.#nowMs;
    return `${leftMs > 0 ? `in ${formatDuration(leftMs)}` : 'now'}, at ${formatTime(expiresAt)}`;
  }

  #download(): void {
    const { siblings } = this.#reading!;
    const file = valueFile(siblings.length === 1 ? siblings[0]!.value : siblings);
    const link = element('a', '');
    link.href = URL.createObjectURL(file);
    link.download = file.name;
    link.click();
    URL.revokeObjectURL(link.href);
  }
}

function fact(term: string, detail: Node | string): HTMLElement {
  return element('dl', '', element('dt', '', term), element('dd', '', detail));
}
