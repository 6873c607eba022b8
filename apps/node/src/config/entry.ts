import { UncordedError } from '@uncorded/error';

/** One value as a source gave it, before anything is known of what it means. */
export interface Entry {
  readonly path: readonly string[];
  /** Text, a list, `null`, or `{}` for a section with nothing in it. Numbers stay text. */
  readonly value: unknown;
  /** What the user would look for: `--port`, or `"port" in a.json, line 2`. */
  readonly label: string;
}

export const invalid = (message: string) => new UncordedError('INVALID_OPTION', message);

/** A user's text, short and harmless enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

/** `dataDir`, `DATA_DIR` and `data-dir` are one key. */
export const fold = (key: string) => key.toLowerCase().replace(/[-_\s]/g, '');

/** A sentence that names the nearest of `names`, with a space before it, or nothing. */
export function suggest(name: string, names: readonly string[]): string {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const given = fold(name.slice(0, 100));
  const score = (known: string) =>
    Math.min(distance(given, known), given.length > 2 && known.includes(given) ? 1.5 : Infinity);
  const [best] = names.map((it) => [score(fold(it)), it] as const).sort(([a], [b]) => a - b);
  return best && best[0] <= Math.max(2, given.length / 3) ? ` Did you mean ${best[1]}?` : '';
}
