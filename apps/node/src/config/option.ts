import * as z from 'zod';
import { type Form, type Forms, group } from './forms.js';

export interface About {
  /** For the help and the reference. */
  readonly description: string;
  /** How it is written as text. Without one, it can be given only in code. */
  readonly form?: Form;
  /** Its value stays out of errors and of `uncorded config`. */
  readonly secret?: boolean;
  /** A flag of one letter. */
  readonly short?: string;
  /** The command's default, where it is not the library's. */
  readonly commandDefault?: unknown;
}

type Shape = Readonly<Record<string, z.ZodType>>;

const abouts = new WeakMap<z.ZodType, About>();

/** Makes a schema an option, from which its flag, variable, key and help follow. */
export function option<Schema extends z.ZodType>(schema: Schema, about: About): Schema {
  const described = schema.describe(about.description);
  abouts.set(described, about);
  return described;
}

/** An option that is made of options. */
export function optionGroup<Parts extends Shape>(parts: Parts, description: string) {
  return option(z.strictObject(parts).optional(), { description, form: group(formsOf(parts)) });
}

export const aboutOf = (schema: z.ZodType): About => abouts.get(schema)!;

export function formsOf(shape: Shape): Forms {
  return Object.fromEntries(
    Object.entries(shape).flatMap(([name, schema]) => {
      const { form, secret } = aboutOf(schema);
      return form ? [[name, { ...form, secret }]] : [];
    }),
  );
}
