import type { IncomingMessage } from 'node:http';
import type * as z from 'zod';
import { Problem } from '../response/problem.js';
import { isLegacyPath, rawPathOf } from './paths.js';

// The request target is read as it came. A `URL` would resolve dot segments and turn backslashes
// into slashes, and so change a key.

/** A proxy that did read it as a URL would see another path than the member does. */
const ambiguousPath = /\\|\/(?:%2e(?:\.|%2e)?|\.%2e)(?=[/#]|$)/i;
const hostAndPort = /^(?:[\w.~!$&'()*+,;=-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i;

/** The path with its escapes intact, so that an escaped slash is never taken for a separator. */
export function pathOf({ url, headers }: IncomingMessage): string {
  const path = rawPathOf(url!);
  // Health checks in HTTP/1.0 name no host.
  if (!path.startsWith('/') || ambiguousPath.test(path) || !isHost(headers.host || 'localhost')) {
    throw new Problem('INVALID_REQUEST', 'The URL or the Host header cannot be read.');
  }
  // The original Uncorded escapes no percent sign in a set's name.
  return isLegacyPath(path) ? path : checkEscapes(path);
}

function isHost(host: string): boolean {
  const match = hostAndPort.exec(host);
  return match !== null && Number(match[1] ?? 0) <= 65_535;
}

/** Checks the query against a schema whose parameters are all optional. */
export function queryOf<Schema extends z.ZodObject>(
  target: string,
  schema: Schema,
): Partial<z.output<Schema>> {
  const start = target.indexOf('?');
  if (start === -1) return {};

  const parameters = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(checkEscapes(target.slice(start)))) {
    if (!Object.hasOwn(schema.shape, name)) {
      const isStrict = schema.def.catchall !== undefined;
      if (!isStrict) continue;
      const known = Object.keys(schema.shape).join(', ') || 'none';
      throw invalidQuery(name, `is unknown. This route takes: ${known}`);
    }
    if (parameters.has(name)) throw invalidQuery(name, 'is given twice');
    parameters.set(name, value);
  }
  const result = schema.safeParse(Object.fromEntries(parameters));
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  throw invalidQuery(String(path[0]), message);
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

export function invalidQuery(name: string, fault: string): Problem {
  return new Problem('INVALID_QUERY', `The query parameter ${JSON.stringify(name)} ${fault}.`);
}
