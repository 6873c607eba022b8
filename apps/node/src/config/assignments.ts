import { resolve } from 'node:path';
import { type Entry, fold, invalid, quote, suggest } from './entry.js';
import type { Form, Forms, TextForm } from './forms.js';

/** What one source says of one option. It is read only if no higher source has that option. */
export interface Assignment {
  readonly path: readonly string[];
  readonly label: string;
  read(): unknown;
}

interface Reading {
  /** Relative paths start here. */
  readonly folder?: string;
  /** Is told of unknown keys, which are otherwise errors. */
  readonly onUnknown?: (message: string) => void;
}

/** Matches one source's entries to options, in any letter case. */
export function assign(
  forms: Forms,
  entries: readonly Entry[],
  reading: Reading = {},
): Assignment[] {
  const names = Object.keys(forms);
  const found = new Map<string, Entry[]>();
  for (const entry of entries) {
    const [key = '', ...path] = entry.path;
    const name = names.find((it) => fold(it) === fold(key));
    if (name === undefined) {
      const message = `Unknown key ${entry.label}.${suggest(key, names)}`;
      if (!reading.onUnknown) throw invalid(message);
      reading.onUnknown(message);
    } else if (entry.value !== null) {
      if (!found.has(name)) found.set(name, []);
      found.get(name)!.push({ ...entry, path });
    }
  }
  return [...found].flatMap(([name, given]): Assignment[] => {
    const form = forms[name]!;
    if ('fields' in form) {
      const parts = assign(form.fields, partsOf(form, given), reading);
      return parts.map((part) => ({ ...part, path: [name, ...part.path] }));
    }
    const read = () => ('collect' in form ? form.collect(given) : readOne(form, given, reading));
    return [{ path: [name], label: given[0]!.label, read }];
  });
}

/** Of assignments in order of rank, the first for each option. */
export function winners(assignments: readonly Assignment[]): Assignment[] {
  const byPath = new Map<string, Assignment>();
  for (const it of assignments) {
    if (!byPath.has(it.path.join('.'))) byPath.set(it.path.join('.'), it);
  }
  return [...byPath.values()];
}

/** Paths come from the schema and never from a user, so none is `__proto__`. */
export function valuesOf(assignments: readonly Assignment[]): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { path, read } of assignments) {
    let parent = values;
    for (const key of path.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as typeof values;
    }
    parent[path.at(-1)!] = read();
  }
  return values;
}

/** The entries of a section, which may also be written as `a=1,b=2`. A value may hold `=`. */
export function partsOf(form: Form, entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry) => {
    const { path, value, label } = entry;
    if (path.length > 0) return [entry];
    if (typeof value === 'object' && !Array.isArray(value)) return [];
    const pairs = textOf(form, entry, true).split(/[,\n]/);
    return pairs
      .filter((pair) => pair.trim())
      .map((pair) => {
        const at = pair.indexOf('=');
        const name = pair.slice(0, Math.max(0, at)).trim();
        if (!name) throw wrongValue(form, entry);
        return { path: [name], value: pair.slice(at + 1), label: `${quote(name)} in ${label}` };
      });
  });
}

export function readOne(form: TextForm, entries: readonly Entry[], reading: Reading = {}): unknown {
  const [entry, again] = entries as [Entry, Entry?];
  const nested = entries.find(({ path }) => path.length > 0);
  if (nested) throw invalid(`${nested.label} is nested too deep: expected ${form.expected}.`);
  if (again) throw invalid(`A key is given twice: ${entry.label} and ${again.label}. Keep one.`);
  const value = form.read(textOf(form, entry, form.isList));
  if (value === undefined) throw wrongValue(form, entry);
  return form.isPath && reading.folder ? resolve(reading.folder, `${value}`) : value;
}

function textOf(form: Form, entry: Entry, isList = false): string {
  const items: unknown[] = isList && Array.isArray(entry.value) ? entry.value : [entry.value];
  if (!items.every((item) => typeof item === 'string')) throw wrongValue(form, entry);
  const text = items.join(',').trim();
  if (text.includes('\uFFFD')) {
    throw invalid(`${entry.label} has a character in an unknown encoding. Save it as UTF-8.`);
  }
  return text;
}

export function wrongValue({ expected, secret }: Form, { label, value }: Entry): Error {
  const kind = Array.isArray(value) ? 'a list' : 'a section';
  const got = secret ? '' : `; got ${typeof value === 'string' ? quote(value) : kind}`;
  return invalid(`${label} must be ${expected}${got}.`);
}
