import querystring from 'node:querystring';

// The original takes all that follows `/sets/` for names, split at commas. It decodes nothing, and
// knows no query.

const PREFIX = '/sets/';

/**
 * A request line holds only printable ASCII. And an original dies when it is asked for a set that
 * it lacks and that every object seems to have, such as `constructor`.
 */
export const canAskFor = (name: string): boolean =>
  /^[!-~]+$/.test(name) && !name.includes(',') && !(name in Object.prototype);

export const targetFor = (names: readonly string[]): string => PREFIX + names.join(',');

/**
 * The sets that a request may mean. A name is read as the original reads it. Unless such a set is
 * open, it is also read as part of a URL, since other clients escape names and add queries.
 */
export function namesIn(target: string, open: readonly string[]): Set<string> {
  const names = target.slice(target.indexOf(PREFIX) + PREFIX.length).split(',');
  const asInUrl = (name: string) => querystring.unescape(name.split('?')[0]!).split(',');
  return new Set(names.flatMap((name) => (open.includes(name) ? name : [name, ...asInUrl(name)])));
}
