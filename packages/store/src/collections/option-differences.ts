/** The options that a collection was opened with. */
export type Options = object;

export interface Differences {
  /** What to tell the programmer, after the collection's name. */
  readonly text: string;
  /**
   * Only a schema or a function differs, which may be the first one again: a module that is
   * reloaded, or bundled twice, makes new objects, and a minifier rewrites a function's text.
   */
  readonly areOnlyInCode: boolean;
}

const DEFAULTS: Record<string, unknown> = { ttl: Infinity, conflicts: 'lww' };

/** What a second opening asks for and the first did not. To leave an option out is no request. */
export function differencesBetween(first: Options, second: Options): Differences | undefined {
  const had = new Map([...Object.entries(DEFAULTS), ...requestsIn(first)]);
  const differences = requestsIn(second).flatMap(([name, asked]) => {
    const kept = had.get(name);
    if (isSame(kept, asked)) return [];
    if (kept === undefined) return { text: `it has no ${name}`, isInCode: false };
    const isInCode = typeof asked === 'object' || typeof asked === 'function';
    const text = isInCode ? `it has another ${name}` : `its ${name} is ${kept}, not ${asked}`;
    return { text, isInCode };
  });
  if (differences.length === 0) return undefined;
  const areOnlyInCode = differences.every(({ isInCode }) => isInCode);
  const list = differences.map(({ text }) => text).join('; ');
  const advice = areOnlyInCode
    ? 'If its module was reloaded, an edit to these takes effect at the next start.'
    : 'Give the options where it is first opened.';
  return {
    text: `is open already, and keeps its first options: ${list}. ${advice}`,
    areOnlyInCode,
  };
}

/** The options that have a value, with each index as one of its own. */
function requestsIn({ indexes, ...others }: { indexes?: object }): [string, unknown][] {
  const named = Object.entries(indexes ?? {}).map(([name, it]): [string, unknown] => [
    `index ${JSON.stringify(name)}`,
    it,
  ]);
  return [...Object.entries(others), ...named].filter(([, value]) => value != null);
}

/** A function that is written in the call is a new one each time. */
function isSame(kept: unknown, asked: unknown): boolean {
  return kept === asked || (typeof asked === 'function' && String(kept) === String(asked));
}
