// Text reaches the page only as text nodes. The page's policy forbids `innerHTML` and its like.

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Leaves equal text alone, so that a selection lasts and a screen reader stays quiet. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Likewise for children that hold no focus: only those that differ are replaced. */
export function setChildren(parent: Element, children: Element[]): void {
  children.forEach((child, index) => {
    const shown = parent.children[index];
    if (!shown) parent.append(child);
    else if (!shown.isEqualNode(child)) shown.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild!.remove();
}

export type Tone = 'good' | 'warn' | 'bad' | 'quiet';

/** Words with a coloured dot. The words alone must say it all. */
export const state = (tone: Tone, text: string): HTMLElement =>
  element('span', `state ${tone}`, text);

/** A table's row, whose first cell names it. */
export function row(name: (Node | string)[], ...cells: (Node | string)[][]): HTMLElement {
  const header = element('th', '', ...name);
  header.scope = 'row';
  return element('tr', '', header, ...cells.map((cell) => element('td', '', ...cell)));
}
