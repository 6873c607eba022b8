import { explain, Refusal } from '../api.js';
import { byId, setText } from '../dom.js';
import { formatKey, formatName } from '../format.js';
import { kinds } from './kinds.js';
import { deleteKey, type Target } from './records.js';

/** Asks before a delete. It deletes what it named, whatever the page shows by then. */
export class DeleteDialog {
  readonly #dialog = byId<HTMLDialogElement>('confirmation');
  readonly #confirm = byId('confirm');
  readonly #onDeleted: () => void;
  #asked: { target: Target; version: number | undefined; isSent: boolean } | undefined;

  constructor(onDeleted: () => void) {
    this.#onDeleted = onDeleted;
    byId('cancel').addEventListener('click', () => this.close());
    this.#confirm.addEventListener('click', () => void this.#send());
  }

  open(target: Target, version: number | undefined): void {
    const { verb, noun, consequence } = kinds[target.kind];
    this.#asked = { target, version, isSent: false };
    setText(byId('question'), `${verb} this ${noun} in “${formatName(target.name)}”?`);
    setText(byId('doomed'), formatKey(target.key));
    setText(byId('consequence'), `${consequence} This cannot be undone.`);
    setText(byId('delete-fault'), '');
    setText(byId('cancel'), 'Cancel');
    setText(this.#confirm, verb);
    this.#confirm.setAttribute('aria-disabled', 'false');
    this.#dialog.showModal();
  }

  close(): void {
    this.#dialog.close();
  }

  async #send(): Promise<void> {
    const asked = this.#asked!;
    if (asked.isSent) return;
    asked.isSent = true;
    this.#confirm.setAttribute('aria-disabled', 'true');
    // A request that is on its way cannot be called back.
    setText(byId('cancel'), 'Close');
    const fault = await deleteKey(asked.target, asked.version).then(
      (isDeleted) => (isDeleted ? '' : 'It has changed meanwhile, so nothing was deleted.'),
      (error) => explain(error) + (error instanceof Refusal ? '' : ' It may still be carried out.'),
    );
    if (this.#asked !== asked) return;
    setText(byId('delete-fault'), fault);
    if (fault) {
      if (!this.#dialog.open) this.#dialog.showModal();
      return;
    }
    this.close();
    this.#onDeleted();
  }
}
