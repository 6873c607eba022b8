// Many requests in one, a line for each. Neither JSON as it is written here nor a URL has a line break.
//
//   PUT /v1/maps/m/a?ttl=5m {"n":1}      1 200 uncorded-expires-at=1893456000000 {"n":1}
//   GET /v1/maps/m/b                     0 204 -
//
// An answer begins with the number of its request, since each leaves as soon as it is ready.

import { BYTES_TYPE, JSON_TYPE } from '../table/operation.js';

export const BATCH_TYPE = 'application/vnd.uncorded.batch';
export const MAX_BATCH_REQUESTS = 128;
export const MAX_BATCH_BODY_BYTES = 1024 * 1024;
/** The status of a request that changed nothing, and must be sent by itself. */
export const ASK_ALONE = 421;

const NEWLINE = 0x0a;
const SPACE = 0x20;
/** No JSON begins with it, so it marks bytes in base64. */
const COLON = 0x3a;

/** Text is JSON. */
type Body = string | Uint8Array | undefined;

interface Message {
  headers: Record<string, string>;
  body: Buffer;
}

export interface BatchedRequest extends Message {
  method: string;
  url: string;
}

export interface BatchedAnswer extends Message {
  index: number;
  status: number;
}

export const requestLine = (method: string, url: string, body: Body): string =>
  `${method} ${url}${ending(body)}`;

/** `headers` is as a query, such as `a=1&b=2`. */
export const answerLine = (index: number, status: number, headers: string, body: Body): string =>
  `${index} ${status} ${headers || '-'}${ending(body)}`;

function ending(body: Body): string {
  if (body === undefined) return '\n';
  if (typeof body === 'string') return ` ${body}\n`;
  return ` :${Buffer.from(body.buffer, body.byteOffset, body.length).toString('base64')}\n`;
}

/** Reads lines, each of which is some words and then a body. */
export class BatchReader {
  readonly #bytes: Buffer;
  #at = 0;
  #lineEnd = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.#at >= this.#bytes.length;
  }

  request(): BatchedRequest {
    const head = this.#head(2);
    const space = head.indexOf(' ');
    const headers = {};
    const method = space === -1 ? head : head.slice(0, space);
    return { method, url: head.slice(method.length + 1), headers, body: this.#body(headers) };
  }

  answer(): BatchedAnswer {
    const [index, status, pairs = '-'] = this.#head(3).split(' ');
    const headers: Message['headers'] = {};
    for (const pair of pairs === '-' ? [] : pairs.split('&')) {
      const equals = pair.indexOf('=');
      headers[pair.slice(0, equals)] = pair.slice(equals + 1);
    }
    return { index: Number(index), status: Number(status), headers, body: this.#body(headers) };
  }

  #head(words: number): string {
    const bytes = this.#bytes;
    const start = this.#at;
    const newline = bytes.indexOf(NEWLINE, start);
    const lineEnd = newline === -1 ? bytes.length : newline;
    let end = start;
    for (let left = words; end < lineEnd; end++) if (bytes[end] === SPACE && --left === 0) break;
    this.#lineEnd = lineEnd;
    this.#at = Math.min(end + 1, lineEnd);
    return bytes.toString('latin1', start, end);
  }

  #body(headers: Message['headers']): Buffer {
    const start = this.#at;
    const end = this.#lineEnd;
    const isBytes = this.#bytes[start] === COLON;
    this.#at = end + 1;
    headers['content-type'] = isBytes ? BYTES_TYPE : JSON_TYPE;
    if (!isBytes) return this.#bytes.subarray(start, end);
    return Buffer.from(this.#bytes.toString('latin1', start + 1, end), 'base64');
  }
}
