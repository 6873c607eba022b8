import type { ServerResponse } from 'node:http';
import { toTaggedJson } from './tagged-json.js';

/** Whatever a body holds, a browser neither runs it, renders it nor hands it to another origin. */
export const inertHeaders = {
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
} as const;

export function reply(
  response: ServerResponse,
  status: number,
  contentType: string,
  body: string | Uint8Array,
): void {
  response.writeHead(status, {
    'content-type': contentType,
    'content-length': Buffer.byteLength(body),
    'cache-control': 'no-store',
    ...inertHeaders,
  });
  response.end(body);
}

export function replyJson(response: ServerResponse, status: number, value: unknown): void {
  reply(response, status, 'application/json', toTaggedJson(value));
}

/** Takes what a collection's `expiresAt` gives. */
export function setExpiryHeader(response: ServerResponse, expiresAt: number | undefined): void {
  if (expiresAt === undefined || expiresAt === Infinity) return;
  response.setHeader('uncorded-expires-at', expiresAt);
}

export function replyNoContent(response: ServerResponse): void {
  response.writeHead(204).end();
}
