// Control characters, and those that reorder or break a line.
const obeyed = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that a terminal only shows. Its escapes are JSON's, so compact JSON keeps its meaning. */
export function inert(text: string): string {
  return text.replace(obeyed, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Like `inert`, but tabs and line ends stay. */
export function inertLines(text: string): string {
  return text.replace(/[^\n\t]+/g, inert);
}

/** The text as it is if it can only be read one way, and else as a JSON string. */
export function word(text: string): string {
  return /^[^\s"\p{C}]+$/u.test(text) ? text : inert(JSON.stringify(text));
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
