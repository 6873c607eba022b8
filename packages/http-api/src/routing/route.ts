import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Fields, Method, Operation, QueryOf } from '@uncorded/api/internal';
import type { HttpContext } from '../context.js';
import type { HeldRequests } from '../request/held-requests.js';
import type { Responder } from '../response/part.js';

/** One request, with its path decoded and its query checked. */
export interface Call<Query = object, Response = ServerResponse> {
  readonly member: HttpContext;
  readonly held: HeldRequests;
  readonly request: IncomingMessage;
  readonly response: Response;
  /** False for a caller that is served only for being on the member's own host. */
  readonly mayReadData: boolean;
  /** The collection, on routes that name one. */
  readonly name: string;
  /** The key or id, on routes that name one. */
  readonly key: string;
  readonly query: Query;
}

/** Replies or throws. One that need not wait returns no promise, which keeps reads quick. */
type Handler<Query, Response = ServerResponse> = (
  call: Call<Query, Response>,
) => void | Promise<void>;

export interface Route {
  readonly method: Method;
  readonly path: string;
  /** Without them, the query is ignored. */
  readonly fields?: Fields;
  /** A parameter that is not among its fields is ignored, where it would be refused. */
  readonly isLenient?: boolean;
  /** Its handler also takes a request of a batch. */
  readonly isBatchable?: boolean;
  readonly handle: Handler<object>;
}

/** The route of an operation in the table. */
export function serve<Op extends Operation>(
  operation: Op,
  handle: Handler<QueryOf<Op>, Responder>,
): Route {
  return { ...serveStream(operation, handle), isBatchable: true };
}

/** For one that streams, and so needs a response of its own. */
export function serveStream<Op extends Operation>(
  { method, path, fields }: Op,
  handle: Handler<QueryOf<Op>>,
): Route {
  // A key may be empty, or hold slashes.
  return {
    method,
    path: path.replace(':key', ':key{.*}'),
    fields,
    handle: handle as Handler<object>,
  };
}
