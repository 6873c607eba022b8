import {
  BYTES_TYPE,
  type Calls,
  type InputOf,
  majority,
  type Operation,
  type Operations,
  type OptionsOf,
  type OutputOf,
  operations,
  targetOf,
} from '@uncorded/api/internal';
import { ClientError } from './errors.js';
import type { Call, Failover } from './failover.js';
import { limits } from './limits.js';
import { checkNames } from './options.js';
import { bodyOf, decodeValue, jsonOf } from './values.js';

/** The request for an operation, as the table declares it. */
export function requestOf<Op extends Operation>(
  operation: Op,
  input: InputOf<Op>,
  options: OptionsOf<Op>,
): Call {
  checkNames(options, operation.optionNames);
  const { method, isRead, isRepeatable, isUrgent, fields, body } = operation;
  const given: Record<string, unknown> = Object.assign({}, options, input);
  const limitMs = isUrgent
    ? Math.ceil(Math.min(Number(given.timeout ?? Infinity) / 2, limits.urgentMs))
    : undefined;
  if (limitMs !== undefined) given.timeout = limitMs * 0.75;
  const { path, waitMs } = targetOf(operation, given, ClientError);
  const content = body && (BYTES_TYPE in body ? bodyOf(given.body) : jsonOf(given.body));
  return {
    method,
    path,
    waitMs,
    headers: content?.headers,
    body: content?.body,
    isBatchable: !given.wait,
    signal: options.signal,
    url: given.url as string | undefined,
    limitMs,
    isRead,
    isRepeatable,
    // A lease that was granted to a closed client just runs out, so there is nothing to check.
    isAtomic:
      fields.timeout === majority.timeout &&
      !isRepeatable &&
      operation.id !== operations.lease.acquire.id,
  };
}

/** Sends an operation, and gives its output. */
export async function send<Op extends Operation>(
  failover: Failover,
  operation: Op,
  input: InputOf<Op>,
  options: OptionsOf<Op>,
): Promise<OutputOf<Op>> {
  const { absent, output } = operation;
  const request = requestOf(operation, input, options);
  if (operation.isPinned) request.url ??= failover.settings.urls[0];
  const answer = await (absent ? failover.find(request, [absent.code]) : failover.send(request));
  if (!answer) return undefined as OutputOf<Op>;
  if (!output.content) return null as OutputOf<Op>;
  const { headers, body } = answer;
  const isBytes = headers['content-type'] === BYTES_TYPE && BYTES_TYPE in output.content;
  return isBytes ? (new Uint8Array(body) as OutputOf<Op>) : decodeValue(body.toString());
}

/** A kind's calls, for a handle that a member and a client share. */
export function remoteCalls<Of extends Operations>(failover: Failover, kind: Of): Calls<Of> {
  const calls = Object.entries(kind).map(([name, operation]) => [
    name,
    (input: object, options: object) => send(failover, operation, input, options),
  ]);
  return Object.fromEntries(calls);
}
