/** The options that a collection was opened with. */
export type Options = object;

const DEFAULTS: Record<string, unknown> = { ttl: Infinity, conflicts: 'lww' };

/** What a second opening asks for and the first did not, in words. To leave an option out is no request. */
export function differencesBetween(first: Options, second: Options): string[] {
  return Object.entries(second).flatMap(([name, asked]) => {
    const kept = (first as Record<string, unknown>)[name] ?? DEFAULTS[name];
    if (asked == null || isSame(kept, asked)) return [];
    if (name === 'indexes') return areSameIndexes(kept, asked) ? [] : 'it has other indexes';
    if (kept === undefined) return `it has no ${name}`;
    const isPrintable = typeof asked === 'number' || typeof asked === 'string';
    return isPrintable ? `its ${name} is ${kept}, not ${asked}` : `it has another ${name}`;
  });
}

/** A function that is written in the call is a new one each time. */
function isSame(kept: unknown, asked: unknown): boolean {
  return kept === asked || (typeof asked === 'function' && String(kept) === String(asked));
}

function areSameIndexes(kept: unknown, asked: object): boolean {
  const functions = (kept ?? {}) as Record<string, unknown>;
  return Object.entries(asked).every(([name, it]) => isSame(functions[name], it));
}
