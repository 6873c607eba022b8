import type { IncomingMessage } from 'node:http';
import { readFields } from '@uncorded/api/internal';
import { Problem } from '../response/problem.js';
import { isLegacyPath, rawPathOf } from './paths.js';
import type { Route } from './route.js';
import type { Match } from './router.js';

// The request target is read as it came. A `URL` would resolve dot segments and turn backslashes
// into slashes, and so change a key.

/** A proxy that did read it as a URL would see another path than the member does. */
const ambiguousPath = /\\|\/(?:%2e(?:\.|%2e)?|\.%2e)(?=[/#]|$)/i;
const hostAndPort = /^(?:[\w.~!$&'()*+,;=-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i;

/** The path with its escapes intact, so that an escaped slash is never taken for a separator. */
export function pathOf({ url, headers }: IncomingMessage): string {
  // Health checks in HTTP/1.0 name no host.
  if (!isHost(headers.host || 'localhost')) throw unreadable();
  return checkedPath(url!);
}

export function checkedPath(target: string): string {
  const path = rawPathOf(target);
  if (!path.startsWith('/') || ambiguousPath.test(path)) throw unreadable();
  // The original Uncorded escapes no percent sign in a set's name.
  return isLegacyPath(path) ? path : checkEscapes(path);
}

const unreadable = () =>
  new Problem('INVALID_REQUEST', 'The URL or the Host header cannot be read.');

function isHost(host: string): boolean {
  const match = hostAndPort.exec(host);
  return match !== null && Number(match[1] ?? 0) <= 65_535;
}

export function targetIn(target: string, { route, parameters }: Match) {
  const { name = '', key = '' } = parameters;
  return { name: unescaped(name), key: unescaped(key), query: queryOf(target, route) };
}

const unescaped = (part: string) => (part.includes('%') ? decodeURIComponent(part) : part);

function queryOf(target: string, { fields, isLenient }: Route): object {
  if (!fields) return {};
  const start = target.indexOf('?');
  const texts = new Map<string, string>();
  for (const [name, text] of start === -1
    ? []
    : new URLSearchParams(checkEscapes(target.slice(start)))) {
    if (texts.has(name)) throw invalidQuery(name, 'is given twice');
    if (Object.hasOwn(fields, name)) texts.set(name, text);
    else if (!isLenient) {
      throw invalidQuery(
        name,
        `is unknown. This route takes: ${Object.keys(fields).join(', ') || 'none'}`,
      );
    }
  }
  return readFields(fields, texts, invalidQuery);
}

/** Refuses broken escapes, which the decoders further on would let through as text. */
function checkEscapes(part: string): string {
  try {
    if (part.includes('%')) decodeURIComponent(part);
    return part;
  } catch {
    const detail = 'The URL has a broken escape. Percent-encode UTF-8, and write "%" as %25.';
    throw new Problem('INVALID_URL', detail);
  }
}

function invalidQuery(name: string, fault: string): Problem {
  return new Problem('INVALID_QUERY', `The query parameter ${JSON.stringify(name)} ${fault}.`);
}
