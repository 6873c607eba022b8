import { STATUS_CODES } from 'node:http';
import type { Answer } from './attempt.js';
import { ClientError, type ErrorDetails } from './errors.js';
import { decodeValue } from './values.js';

interface ProblemDocument extends Pick<ErrorDetails, 'path' | 'siblings'> {
  code?: unknown;
  detail?: string;
  /** The routes under `/cluster` answer as YzmaDB did, with this and no code. */
  Error?: unknown;
}

const clusterCodes: Record<number, string> = { 400: 'INVALID_ADDRESS', 500: 'JOIN_FAILED' };

/** The error that an answer other than a 2xx stands for. */
export function problemOf(answer: Answer): ClientError {
  const { status, url, headers } = answer;
  const problem = documentOf(answer.body);
  if (typeof problem.code === 'string') {
    const { code, detail = code, path, siblings } = problem;
    const escapedId = headers.location?.split('/').at(-1);
    const id = escapedId && decodeURIComponent(escapedId);
    return new ClientError(code, detail, { status, url, path, siblings, id });
  }
  if (typeof problem.Error === 'string') {
    return new ClientError(clusterCodes[status] ?? 'BAD_ANSWER', problem.Error, { status, url });
  }
  if (status === 431) {
    const message = 'The name and key are too long for a request. Shorten them.';
    return new ClientError('KEY_TOO_LARGE', message, { status, url });
  }
  const what = `The answer is a bare ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  return new ClientError('BAD_ANSWER', `${what}. Check that ${url} is a member.`, { status, url });
}

export const codeIn = (answer: Answer): unknown => documentOf(answer.body).code;

function documentOf(body: Buffer): ProblemDocument {
  try {
    return decodeValue<ProblemDocument | null>(body.toString()) ?? {};
  } catch {
    return {};
  }
}
