import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isUint8Array } from 'node:util/types';
import { BYTES_TYPE, toTaggedJson } from '@uncorded/api/internal';
import { accountFor, buffersFull } from '../buffers/budget.js';
import { bytesOf, Outflow, PIECE_BYTES } from '../buffers/outflow.js';
import { Part, type Responder } from './part.js';

/** Whatever a body holds, a browser neither runs it, renders it nor hands it to another origin. */
export const inertHeaders = {
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
} as const;

/** Throws `HTTP_BUFFERS_FULL` for a large read that the budget has no room for. */
export function reply(
  response: Responder,
  status: number,
  contentType: string,
  body: string | Uint8Array,
): void {
  if (response instanceof Part) {
    response.send(status, body);
    return;
  }
  const byteLength = Buffer.byteLength(body);
  const headers = {
    'content-type': contentType,
    'content-length': byteLength,
    'cache-control': 'no-store',
    ...inertHeaders,
  };
  if (byteLength > PIECE_BYTES && response.req.method !== 'HEAD') {
    replyInPieces(response, status, headers, bytesOf(body));
    return;
  }
  response.writeHead(status, headers).end(body);
  // Usually the kernel has accepted the whole body, so the budget has nothing to count.
  if (response.writableLength === 0) return;
  const account = accountFor(response);
  account.onEvict = () => response.destroy();
  account.hold({ byteLength });
}

function replyInPieces(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  body: Uint8Array,
): void {
  const account = accountFor(response);
  let isRefused = false;
  // Only a read is refused, since it can be retried. A write's answer may hold a taken entry.
  if (response.req.method === 'GET' && status === 200) {
    account.onEvict = () => {
      isRefused = true;
    };
  }
  account.hold(body);
  if (isRefused) throw buffersFull();
  const outflow = new Outflow(response.writeHead(status, headers), account);
  outflow.write(body);
  outflow.end();
}

export function replyJson(response: Responder, status: number, value: unknown): void {
  reply(response, status, 'application/json', toTaggedJson(value));
}

/** Takes what a collection's `expiresAt` gives. */
export function setExpiryHeader(response: Responder, expiresAt: number | undefined): void {
  if (expiresAt === undefined || expiresAt === Infinity) return;
  response.setHeader('uncorded-expires-at', expiresAt);
}

export function replyNoContent(response: Responder): void {
  if (response instanceof Part) response.send(204);
  else response.writeHead(204).end();
}

/** A stored value, as bytes if it is bytes. */
export function replyValue(response: Responder, value: unknown): void {
  if (isUint8Array(value)) reply(response, 200, BYTES_TYPE, value);
  else replyJson(response, 200, value);
}
