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
const ZERO = 0x30;
const NO_BODY = Buffer.alloc(0);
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
    this.#beginLine();
    const method = this.#word();
    const url = this.#word();
    const headers = { 'content-type': JSON_TYPE };
    return { method, url, headers, body: this.#body(headers) };
  }

  answer(): BatchedAnswer {
    this.#beginLine();
    const index = this.#number();
    const status = this.#number();
    const pairs = this.#word();
    const headers: Message['headers'] = { 'content-type': JSON_TYPE };
    for (let start = 0, end = 0; pairs !== '-' && start < pairs.length; start = end + 1) {
      const equals = pairs.indexOf('=', start);
      const ampersand = pairs.indexOf('&', start);
      end = ampersand === -1 ? pairs.length : ampersand;
      headers[pairs.slice(start, equals)] = pairs.slice(equals + 1, end);
    }
    return { index, status, headers, body: this.#body(headers) };
  }

  #beginLine(): void {
    const newline = this.#bytes.indexOf(NEWLINE, this.#at);
    this.#lineEnd = newline === -1 ? this.#bytes.length : newline;
  }

  /** Moves past a word and its space, and gives the word's end. */
  #skipWord(): number {
    let end = this.#at;
    while (end < this.#lineEnd && this.#bytes[end] !== SPACE) end++;
    this.#at = Math.min(end + 1, this.#lineEnd);
    return end;
  }

  #word(): string {
    const start = this.#at;
    const end = this.#skipWord();
    if (end === start + 1) return String.fromCharCode(this.#bytes[start]!);
    return this.#bytes.toString('latin1', start, end);
  }

  #number(): number {
    let number = 0;
    for (let at = this.#at, end = this.#skipWord(); at < end; at++) {
      number = number * 10 + this.#bytes[at]! - ZERO;
    }
    return number;
  }

  #body(headers: Message['headers']): Buffer {
    const start = this.#at;
    const end = this.#lineEnd;
    this.#at = end + 1;
    if (start === end) return NO_BODY;
    if (this.#bytes[start] !== COLON) return this.#bytes.subarray(start, end);
    headers['content-type'] = BYTES_TYPE;
    return Buffer.from(this.#bytes.toString('latin1', start + 1, end), 'base64');
  }
}
