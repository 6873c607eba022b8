import type * as z from 'zod';
import type { Forms } from '../config/forms.js';
import { optionShape } from '../config/schema.js';
import { defaultOf, type Resolved, serveForms } from './settings.js';

/** What `uncorded config` prints: each option, its value and who gave it. */
export function report({ options, sources, notices }: Resolved, forms: Forms = serveForms): string {
  const rows = Object.entries(forms).flatMap(([name, { secret }]) => {
    const given = sources.filter(({ path }) => path[0] === name);
    if (given.length === 0) {
      return [
        [name, show(defaultOf((optionShape as Record<string, z.ZodType>)[name]!)), 'default'],
      ];
    }
    return given.map(({ path, label }) => {
      const value = path.reduce<unknown>(
        (it, key) => (it as Record<string, unknown>)[key],
        options,
      );
      return [path.join('.'), secret ? '(hidden)' : show(value), label];
    });
  });
  const width = Math.max(...rows.map(([name]) => name!.length));
  const lines = [
    ...rows.map(([name, value, label]) => `${name!.padEnd(width)}  ${value!.padEnd(24)}  ${label}`),
    ...notices.map(({ level, message }) => `${level}: ${message}`),
  ];
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

function show(value: unknown): string {
  return typeof value === 'number' ? `${value}` : (JSON.stringify(value) ?? 'none');
}
