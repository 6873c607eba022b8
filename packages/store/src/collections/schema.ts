import { synchronous } from '../callbacks.js';
import { formatPath } from '../encoding/refusal.js';
import { invalidOption, StoreError } from '../error.js';

/** The part of Standard Schema that the store needs. zod, Valibot and ArkType all have it. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export function checkSchema(schema: StandardSchema<unknown, unknown> | undefined): void {
  if (schema === undefined || typeof schema?.['~standard']?.validate === 'function') return;
  throw invalidOption('schema', 'a Standard Schema validator, such as one of zod');
}

/** Returns what the schema makes of `value`, with its defaults and transforms applied. */
export function validate<Output>(schema: StandardSchema<unknown, Output>, value: unknown): Output {
  const verdict = synchronous('schema', schema['~standard'].validate(value));
  if (!verdict.issues) return verdict.value;
  const [issue] = verdict.issues;
  const path = formatPath(
    (issue?.path ?? []).map((step) => (typeof step === 'object' ? step.key : step)),
  );
  throw new StoreError(
    'INVALID_VALUE',
    `The collection's schema refuses ${path}: ${issue?.message}`,
    { path },
  );
}
