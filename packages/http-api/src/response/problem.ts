import { STATUS_CODES } from 'node:http';
import { toTaggedJson } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { isError } from '@uncorded/error/internal';
import type { Logger } from '@uncorded/log';
import { isLegacyPath, isYzmaPath, rawPathOf } from '../routing/paths.js';
import type { Responder } from './part.js';
import { reply, replyJson } from './reply.js';

/** Every code that a client may see, the store's among them. */
const statusByCode = {
  INVALID_REQUEST: 400,
  INVALID_URL: 400,
  INVALID_QUERY: 400,
  INVALID_ENCODING: 400,
  MALFORMED_JSON: 400,
  INVALID_KEY: 400,
  INVALID_OPTION: 400,
  INVALID_RECORD: 400,
  INVALID_TOPIC: 400,
  INVALID_VALUE: 400,
  KEY_TOO_LARGE: 400,
  UNKNOWN_INDEX: 400,
  VALUE_TOO_DEEP: 400,
  UNAUTHORIZED: 401,
  CROSS_ORIGIN: 403,
  HOST_NOT_ALLOWED: 403,
  NOT_ADMITTED: 403,
  NOT_FOUND: 404,
  NO_SUCH_ROUTE: 404,
  METHOD_NOT_ALLOWED: 405,
  ID_EXISTS: 409,
  CONFLICT: 409,
  COLLECTION_MISMATCH: 409,
  LEASE_HELD: 409,
  LEASE_ENDED: 409,
  NO_VOTERS: 409,
  QUORUM_NOT_LOST: 409,
  KEY_DELETED: 410,
  BODY_TOO_LARGE: 413,
  MESSAGE_TOO_LARGE: 413,
  VALUE_TOO_LARGE: 413,
  UNSUPPORTED_ENCODING: 415,
  TOO_MANY_WAITING_CALLS: 429,
  TOO_MANY_WATCHERS: 429,
  TOO_MANY_SUBSCRIPTIONS: 429,
  TOO_MANY_EXPORTS: 429,
  INTERNAL_ERROR: 500,
  JOIN_FAILED: 500,
  STORAGE_FAILED: 500,
  CLOSED: 503,
  HTTP_BUFFERS_FULL: 503,
  NOT_READY: 503,
  ISSUER_UNREACHABLE: 503,
  NO_QUORUM: 503,
  OUTCOME_UNKNOWN: 504,
  TIMEOUT: 504,
  CUT_OFF: 504,
  DISK_FULL: 507,
  STORE_FULL: 507,
  TOO_MANY_COLLECTIONS: 507,
} as const;

type ProblemCode = keyof typeof statusByCode;

/** An error that is the client's to read. */
export class Problem extends UncordedError {
  override readonly name = 'Problem';
  declare readonly code: ProblemCode;
  /** Where in the value the fault is. */
  declare readonly path?: unknown;
  /** The concurrent values behind a `CONFLICT`. */
  declare readonly siblings?: unknown;

  constructor(code: ProblemCode, detail: string) {
    super(code, detail);
  }
}

/** Made once and thrown for every miss, of whose cost a stack trace would be a third. */
export const missing = (detail: string) => new Problem('NOT_FOUND', detail);

export function closed(): Problem {
  return new Problem('CLOSED', 'This member is closing. Ask another.');
}

const problemType = 'application/problem+json';

/** Answers with an RFC 9457 document, or in the form that an older program's clients expect. */
export function replyProblem(response: Responder, error: unknown, log: Logger): void {
  const problem = toProblem(error, log);
  if (response.headersSent || response.destroyed) {
    response.destroy();
    return;
  }
  if (problem.code === 'CLOSED') response.setHeader('connection', 'close');
  if (problem.code === 'HTTP_BUFFERS_FULL') response.setHeader('retry-after', 1);
  const path = rawPathOf(response.req.url!);
  const status = statusByCode[problem.code];
  if (isYzmaPath(path)) replyJson(response, status, { Status: 'error', Error: problem.message });
  // The original Uncorded takes any body there for its stream, and crashes on it.
  else reply(response, status, problemType, isLegacyPath(path) ? '' : documentOf(problem));
}

function documentOf({ code, message: detail, path, siblings }: Problem): string {
  const status = statusByCode[code];
  const title = STATUS_CODES[status];
  return toTaggedJson({ type: 'about:blank', title, status, code, detail, path, siblings });
}

function hasKnownCode(error: unknown): error is Problem {
  return isError(error) && 'code' in error && Object.hasOwn(statusByCode, `${error.code}`);
}

/** An error that has no known code is logged, and not shown. */
function toProblem(error: unknown, log: Logger): Problem {
  if (hasKnownCode(error)) return error;
  log.error({ err: error }, 'an HTTP request failed');
  return new Problem('INTERNAL_ERROR', "The request failed. The member's log has the cause.");
}
