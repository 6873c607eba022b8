import type * as z from 'zod';
import type { Assignment } from './assignments.js';
import { INVALID_METHOD } from './checks.js';
import { invalid, quote, suggest } from './entry.js';
import { limitShape } from './limits.js';
import { aboutOf } from './option.js';
import { optionShape, optionsSchema, type Settings } from './schema.js';

/** Fills in the defaults, or names each wrong option and, if it is in `sources`, who gave it. */
export function checkOptions(options: unknown, sources: readonly Assignment[] = []): Settings {
  const result = optionsSchema.safeParse(options);
  if (result.success) return result.data;
  const { issues } = result.error;
  if (issues.some(({ message }) => message === INVALID_METHOD)) throw invalid(INVALID_METHOD);
  const faults = new Set(issues.flatMap((issue) => describeIssue(issue, sources)));
  throw invalid([...faults].join(' '));
}

export function describeIssue(
  issue: z.core.$ZodIssue,
  sources: readonly Assignment[],
  shape: Readonly<Record<string, z.ZodType>> = optionShape,
): string[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    const known = path.length === 0 ? shape : path[0] === 'limits' ? limitShape : {};
    return issue.keys.map(
      (key) =>
        `Unknown option ${quote([...path, key].join('.'))}.${suggest(key, Object.keys(known))}`,
    );
  }
  const problem = issue.message.replace(/^Invalid input: |\.$/g, '');
  if (path.length === 0) return [`Invalid options: ${problem}.`];
  const labels = sources
    .filter((source) => source.path.every((key, at) => at >= path.length || key === path[at]))
    .map(({ label }) => label);
  const from = labels.length > 0 ? ` (from ${labels.join('; ')})` : '';
  // A check's own message may quote the value.
  const { secret, form } = aboutOf(shape[String(path[0])]!);
  const shown = secret ? `expected ${form?.expected ?? 'another value'}` : problem;
  return [`Invalid option ${quote(secret ? String(path[0]) : path.join('.'))}${from}: ${shown}.`];
}
