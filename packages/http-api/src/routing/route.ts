import type { IncomingMessage, ServerResponse } from 'node:http';
import type * as z from 'zod';
import type { HttpContext } from '../context.js';
import type { HeldRequests } from '../request/held-requests.js';

/** One request, with its path decoded and its query checked. */
export interface Call<Query> {
  readonly member: HttpContext;
  readonly held: HeldRequests;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** The collection, on routes that name one. */
  readonly name: string;
  /** The key or id, on routes that name one. */
  readonly key: string;
  readonly query: Query;
}

/** Bodies by media type, each with its schema if it has one. */
export type Content = Readonly<Record<string, z.ZodType | undefined>>;

export const json = (schema: z.ZodType | undefined): Content => ({ 'application/json': schema });

/** The reply of a route that answers 200 with JSON. */
export const ok = (description: string, schema: z.ZodType): About['reply'] => ({
  status: 200,
  description,
  content: json(schema),
});

/** What the OpenAPI document says of a route, beside its path, its query and its errors. */
export interface About {
  readonly id: string;
  readonly summary: string;
  readonly body?: Content;
  readonly reply: {
    readonly status: number;
    readonly description: string;
    readonly content?: Content;
    /** Descriptions by name. */
    readonly headers?: Readonly<Record<string, string>>;
  };
}

export interface Route<Schema extends z.ZodObject = z.ZodObject> {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: string;
  /** Without one, the query is ignored. */
  readonly query?: Schema;
  readonly about?: About;
  /** Replies or throws. A route that need not wait returns no promise, which keeps reads quick. */
  handle(call: Call<Partial<z.output<Schema>>>): void | Promise<void>;
}

/** Types a route's query by its schema. */
export function route<Schema extends z.ZodObject>(definition: Route<Schema>): Route {
  return definition;
}
