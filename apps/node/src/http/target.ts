import type * as z from 'zod';
import { rawPathOf } from './paths.js';
import { Problem } from './problem.js';

// The request target is read as it came. A `URL` would resolve dot segments and turn backslashes
// into slashes, and so change a key.

/** The path with its escapes intact, so that an escaped slash is never taken for a separator. */
export function pathOf(target: string): string {
  return checkEscapes(rawPathOf(target));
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

function invalidQuery(name: string, fault: string): Problem {
  return new Problem('INVALID_QUERY', `The query parameter ${JSON.stringify(name)} ${fault}.`);
}
