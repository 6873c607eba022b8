import { element, setText } from '../dom.js';

export interface Choice {
  id: string;
  label: string;
  detail?: string;
}

/** A list that is one stop for Tab, with arrows, Home and End inside. Focus outlives an update. */
export class ChoiceList {
  readonly #list: HTMLElement;
  readonly #choose: (id: string) => void;
  #buttons = new Map<string, HTMLButtonElement>();
  #chosen: string | undefined;
  /** Where the focus returns to once nothing is chosen. */
  #lastChosen: string | undefined;

  constructor(list: HTMLElement, choose: (id: string) => void) {
    this.#list = list;
    this.#choose = choose;
    list.addEventListener('keydown', (event) => this.#move(event));
    list.addEventListener('focusin', () => this.#mark());
  }

  show(choices: Choice[]): void {
    const focusedAt = this.#focusedIndex();
    const earlier = this.#buttons;
    this.#buttons = new Map(choices.map(({ id }) => [id, earlier.get(id) ?? this.#create(id)]));
    for (const [id, button] of earlier) if (!this.#buttons.has(id)) button.parentElement!.remove();
    choices.forEach(({ id, label, detail = '' }, index) => {
      const button = this.#buttons.get(id)!;
      setText(button.firstElementChild!, label);
      setText(button.lastElementChild!, detail);
      const there = this.#list.children[index] ?? null;
      if (there !== button.parentElement) this.#list.insertBefore(button.parentElement!, there);
    });
    if (focusedAt !== -1 && this.#focusedIndex() === -1) {
      [...this.#buttons.values()][Math.min(focusedAt, choices.length - 1)]?.focus();
    }
    this.#mark();
  }

  select(id: string | undefined): void {
    this.#chosen = id;
    this.#lastChosen = id ?? this.#lastChosen;
    this.#mark();
  }

  focus(): void {
    this.#list.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }

  #create(id: string): HTMLButtonElement {
    const button = element('button', '', element('bdi', ''), element('span', 'muted'));
    button.addEventListener('click', () => this.#choose(id));
    element('li', '', button);
    return button;
  }

  #focusedIndex(): number {
    return [...this.#buttons.values()].indexOf(document.activeElement as HTMLButtonElement);
  }

  #mark(): void {
    const buttons = [...this.#buttons.values()];
    const [chosen, lastChosen] = [this.#chosen, this.#lastChosen].map((id) =>
      id === undefined ? undefined : this.#buttons.get(id),
    );
    const tabStop = buttons[this.#focusedIndex()] ?? lastChosen ?? buttons[0];
    for (const button of buttons) {
      button.tabIndex = button === tabStop ? 0 : -1;
      button.setAttribute('aria-current', String(button === chosen));
    }
  }

  #move(event: KeyboardEvent): void {
    const buttons = [...this.#buttons.values()];
    const at = this.#focusedIndex();
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    buttons[to]?.focus();
  }
}
