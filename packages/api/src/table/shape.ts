/**
 * A JSON Schema, with the type that it describes. Answers are described and never checked, so a
 * schema library would only add its loading time to each client and command.
 */
export interface Shape<T = unknown> {
  readonly schema: object;
  readonly isOptional?: boolean;
  /** OpenAPI lists it under this name, so that a generated client has one type for it. */
  readonly name?: string;
  /** Only for the compiler. */
  readonly type?: T;
}

type Optional<T> = Shape<T> & { readonly isOptional: true };
type Shapes = Readonly<Record<string, Shape>>;
export type TypeOf<S> = S extends Shape<infer T> ? T : never;

type ObjectOf<Of extends Shapes> = {
  -readonly [Name in keyof Of as Of[Name] extends Optional<unknown> ? never : Name]: TypeOf<
    Of[Name]
  >;
} & {
  -readonly [Name in keyof Of as Of[Name] extends Optional<unknown> ? Name : never]?: TypeOf<
    Of[Name]
  >;
};

export const anything: Shape = { schema: {} };
export const text: Shape<string> = { schema: { type: 'string' } };
export const boolean: Shape<boolean> = { schema: { type: 'boolean' } };
export const number: Shape<number> = { schema: { type: 'number' } };
export const integer: Shape<number> = { schema: { type: 'integer' } };
export const count: Shape<number> = { schema: { type: 'integer', minimum: 0 } };
export const wallTime = described('Milliseconds since 1970.', number);
export const value = described(
  'Any JSON. Bytes are {"$uncorded:bytes": BASE64}, and dates {"$uncorded:date": ISO}.',
  anything,
);

export function described<T>(description: string, { schema }: Shape<T>): Shape<T> {
  return { schema: { ...schema, description } };
}

export function optional<T>(shape: Shape<T>, description?: string): Optional<T> {
  return { ...(description ? described(description, shape) : shape), isOptional: true };
}

export function oneOf<T extends string>(...words: readonly T[]): Shape<T> {
  return { schema: { type: 'string', enum: words } };
}

export function arrayOf<T>(item: Shape<T>): Shape<T[]> {
  return { schema: { type: 'array', items: item.schema } };
}

export function recordOf<T>(item: Shape<T>): Shape<Record<string, T>> {
  return { schema: { type: 'object', additionalProperties: item.schema } };
}

/** It allows other fields, since a later release may add some. */
export function object<Of extends Shapes>(shapes: Of, name?: string): Shape<ObjectOf<Of>> {
  const fields = Object.entries(shapes);
  const properties = Object.fromEntries(fields.map(([field, { schema }]) => [field, schema]));
  const required = fields.filter(([, shape]) => !shape.isOptional).map(([field]) => field);
  return { schema: { type: 'object', properties, required }, name };
}

export function pageOf<T>(item: Shape<T>, name: string) {
  const next = optional(text, 'The `after` of the next page. The last has none.');
  return object({ items: arrayOf(item), next }, name);
}
