import type { Field, Fields } from './field.js';
import { type Shape, value } from './shape.js';

export const JSON_TYPE = 'application/json';
export const BYTES_TYPE = 'application/octet-stream';

export type Method = 'GET' | 'POST' | 'PUT' | 'DELETE';

/** A body's shapes, by media type. */
export interface Content<T = unknown> {
  readonly [JSON_TYPE]?: Shape<T>;
  readonly [type: string]: Shape<T> | undefined;
}

export const json = <T>(shape: Shape<T>): Content<T> => ({ [JSON_TYPE]: shape });

/** Bytes travel as they are, and any other value as JSON. */
export const anyValue: Content = { [JSON_TYPE]: value, [BYTES_TYPE]: undefined };

export interface Output<T = unknown> {
  readonly status: number;
  readonly description: string;
  readonly content?: Content<T>;
  /** Descriptions by name. */
  readonly headers?: Readonly<Record<string, string>>;
}

export const ok = <T>(description: string, shape: Shape<T>): Output<T> => ({
  status: 200,
  description,
  content: json(shape),
});

export const done = (description: string): Output<null> => ({ status: 204, description });

export const events = (description: string): Output<never> => ({
  status: 200,
  description,
  content: { 'text/event-stream': undefined },
});

export interface Declaration {
  /** OpenAPI's operation id, and its name in `client.call` and `uncorded call`. */
  readonly id: string;
  readonly summary: string;
  /** The path may have a `:name` and a `:key`. */
  readonly route: `${Method} /${string}`;
  /** The query's parameters that a handle takes as arguments, or sets itself. */
  readonly input?: Fields;
  /** Those that it takes as options. */
  readonly options?: Fields;
  readonly body?: Content;
  readonly output: Output;
  /** The error that its route answers with, where the call gives `undefined`. */
  readonly absent?: {
    readonly code: 'NOT_FOUND' | 'LEASE_HELD' | 'LEASE_ENDED';
    readonly detail: string;
  };
  /** It changes nothing. By default that is a `GET`. */
  readonly isRead?: boolean;
  /** Sending it twice does no harm. By default that is a read. */
  readonly isRepeatable?: boolean;
  /** Each member gets only a part of the timeout, so that a frozen one leaves time to ask another. */
  readonly isUrgent?: boolean;
  /** It is about the member that answers, which a client may choose. */
  readonly isPerMember?: boolean;
  /** It goes to that member or else the first, and never to another in its place. */
  readonly isPinned?: boolean;
  /** How long a member may hold it, beside what its fields allow. */
  readonly holdsMs?: number;
}

export type Operation<Declared extends Declaration = Declaration> = Declared & {
  readonly method: Method;
  readonly path: string;
  /** Those of `name` and `key` that its path has. */
  readonly parts: readonly string[];
  /** The path around those parts: one more than there are of them. */
  readonly literals: readonly string[];
  /** Its input and its options. */
  readonly fields: Fields;
  /** What a handle accepts as options. */
  readonly optionNames: readonly string[];
  readonly isRead: boolean;
  readonly isRepeatable: boolean;
};

/** The operations of one kind, by the name of their call. */
export type Operations = Readonly<Record<string, Operation>>;

export function operation<const Declared extends Declaration>(
  declared: Declared,
): Operation<Declared> {
  const [method, path] = declared.route.split(' ') as [Method, string];
  const { input, options = {}, isRead = method === 'GET', isRepeatable = isRead } = declared;
  const optionNames = [...Object.keys(options), ...(declared.isPerMember ? ['url'] : []), 'signal'];
  return {
    ...declared,
    method,
    path,
    parts: ['name', 'key'].filter((part) => path.includes(`:${part}`)),
    literals: path.split(/:(?:name|key)(?:\{.*?\})?/),
    fields: { ...input, ...options },
    optionNames,
    isRead,
    isRepeatable,
  };
}

/** The fields' values: as a program gives them, or as a route has read them. */
type ValuesOf<Of, Side extends 'given' | 'read'> = {
  [Name in keyof Of as Of[Name] extends { isRequired: true } ? Name : never]: ValueOf<
    Of[Name],
    Side
  >;
} & {
  [Name in keyof Of as Of[Name] extends { isRequired: true } ? never : Name]?: ValueOf<
    Of[Name],
    Side
  >;
};
type ValueOf<Of, Side> =
  Of extends Field<infer T, infer Given> ? (Side extends 'read' ? T : Given) : never;
type PartOf<Op, Part extends string> = Op extends { [Name in Part]: infer Of } ? Of : unknown;
type InPath<Op, Name extends string> = Op extends { route: `${string}:${Name}${string}` }
  ? Record<Name, string>
  : unknown;

export type InputOf<Op> = InPath<Op, 'name'> &
  InPath<Op, 'key'> &
  ValuesOf<PartOf<Op, 'input'>, 'given'> &
  (Op extends { body: Content<infer T> } ? { body: T } : unknown);

export type OptionsOf<Op> = ValuesOf<PartOf<Op, 'options'>, 'given'> & { signal?: AbortSignal };

export type QueryOf<Op> = ValuesOf<PartOf<Op, 'input'> & PartOf<Op, 'options'>, 'read'>;

export type OutputOf<Op> =
  | (Op extends { output: Output<infer T> } ? T : never)
  | (Op extends { absent: object } ? undefined : never);

/** A kind's operations as functions. A member runs them, and a client sends them. */
export type Calls<Of extends Operations> = {
  [Name in keyof Of]: (
    input: InputOf<Of[Name]>,
    options: OptionsOf<Of[Name]>,
  ) => Promise<OutputOf<Of[Name]>>;
};
