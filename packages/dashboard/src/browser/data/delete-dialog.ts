import { explain, isRefusal, Refusal } from '../api.js';
import { byId, setText } from '../dom.js';
import { formatKey, formatName } from '../format.js';
import type { Named } from '../snapshot.js';
import { kinds } from './kinds.js';
import { deleteKey, readConfirmations, type Target } from './records.js';

interface Outcome {
  text: string;
  isDeleted: boolean;
  /** The user must see it, so the dialog stays. */
  isFault: boolean;
}

const namesOf = (members: Named[]) =>
  members
    .map(({ name, address }) => `${formatName(name)} (${formatName(address)})`)
    .sort()
    .join(', ');

async function deleteAndConfirm(target: Target, version: number | undefined): Promise<Outcome> {
  if (!(await deleteKey(target, version))) {
    return {
      text: 'It has changed meanwhile, so nothing was deleted.',
      isDeleted: false,
      isFault: true,
    };
  }
  const done = (text: string, isFault: boolean) => ({ text, isDeleted: true, isFault });
  if (kinds[target.kind].hasVersions)
    return done('Done, and confirmed by a majority of the voters.', false);
  const answer = await readConfirmations().catch(() => undefined);
  if (!answer) return done('Done on this member, which could not say who else has it.', true);
  const { confirmed, unconfirmed } = answer;
  const by = confirmed.length > 0 ? `, and confirmed by ${namesOf(confirmed)}` : '';
  if (unconfirmed.length === 0) return done(`Done on this member${by}.`, false);
  const missing = `Not confirmed by ${namesOf(unconfirmed)}: there it stays in use until the change arrives.`;
  return done(`Done on this member${by}. ${missing}`, true);
}

/** Asks before a delete. It deletes what it named, whatever the page shows by then. */
export class DeleteDialog {
  readonly #dialog = byId<HTMLDialogElement>('confirmation');
  readonly #confirm = byId('confirm');
  readonly #onDeleted: (target: Target, report: string) => void;
  #asked: { target: Target; version: number | undefined; isSent: boolean } | undefined;

  constructor(onDeleted: (target: Target, report: string) => void) {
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
    this.#confirm.hidden = false;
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
    setText(byId('delete-fault'), '');
    try {
      const { text, isDeleted, isFault } = await deleteAndConfirm(asked.target, asked.version);
      if (this.#asked !== asked) return;
      this.#confirm.hidden = true;
      if (isFault) this.#report(text);
      else this.close();
      if (isDeleted) this.#onDeleted(asked.target, text);
    } catch (error) {
      if (this.#asked !== asked) return;
      asked.isSent = false;
      this.#confirm.setAttribute('aria-disabled', 'false');
      // The page is about to ask for the token.
      if (isRefusal(error, 'UNAUTHORIZED')) this.close();
      else
        this.#report(
          explain(error) + (error instanceof Refusal ? '' : ' It may still be carried out.'),
        );
    }
  }

  #report(fault: string): void {
    setText(byId('delete-fault'), fault);
    if (!this.#dialog.open && byId('sign-in').hidden) this.#dialog.showModal();
    if (this.#confirm.hidden) byId('cancel').focus();
  }
}
