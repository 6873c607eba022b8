import { BYTES_TYPE, type Content, mayHaveTags, untag } from '@uncorded/api/internal';
import type { StoreLimits } from '@uncorded/store';
import { accountFor, buffersFull } from '../buffers/budget.js';
import { httpLimits } from '../limits.js';
import { Part, type Responder } from '../response/part.js';
import { Problem } from '../response/problem.js';
import { JsonShape } from './json-shape.js';

const jsonType = /^\s*application\/json\s*(?:;|$)/i;
const charsetParameter = /;\s*charset\s*=\s*"?([^\s";]+)/i;
const utf8Label = /^utf-?8$/i;
const utf8 = new TextDecoder('utf-8', { fatal: true });
const noBytes = Buffer.alloc(0);

interface Exchange {
  readonly response: Responder;
}

/** What an operation's JSON may add around its values. */
const wrapper = { depth: 2, items: 8_000 };

export function readBody(call: Exchange, content: Content, limits: StoreLimits): Promise<unknown> {
  return BYTES_TYPE in content
    ? readValue(call, limits)
    : readJson(call, limits, new JsonShape(limits, wrapper));
}

/** A body labelled as JSON gives its value. Any other gives its bytes. */
export function readValue(call: Exchange, limits: StoreLimits): Promise<unknown> {
  return jsonType.test(call.response.req.headers['content-type'] ?? '')
    ? readJson(call, limits)
    : readBytes(call, limits.maxValueBytes);
}

/** Reads the body as JSON whatever its label, since `curl -d` calls everything a form. */
export async function readJson(
  call: Exchange,
  limits: StoreLimits,
  shape = new JsonShape(limits),
): Promise<unknown> {
  const charset = charsetParameter.exec(call.response.req.headers['content-type'] ?? '')?.[1];
  if (charset !== undefined && !utf8Label.test(charset)) {
    const detail = `The charset ${JSON.stringify(charset)} is not supported. Send JSON as UTF-8.`;
    throw new Problem('UNSUPPORTED_ENCODING', detail);
  }
  const maxBytes = limits.maxValueBytes * httpLimits.jsonBodyRatio;
  const text = textOf(await readBytes(call, maxBytes, (chunk) => shape.check(chunk)));
  return mayHaveTags(text) ? untag(parseJson(text)) : parseJson(text);
}

/** `check` sees each chunk, and refuses the body by throwing. */
export async function readBytes(
  { response }: Exchange,
  maxBytes: number,
  check?: (chunk: Buffer) => void,
): Promise<Buffer> {
  if (response instanceof Part) {
    const { body } = response.req;
    if (body.length > maxBytes) throw tooLarge(maxBytes);
    check?.(body);
    return body;
  }
  const request = response.req;
  const coding = request.headers['content-encoding'];
  if (coding && coding.toLowerCase() !== 'identity') {
    const detail = `Content-Encoding ${JSON.stringify(coding)} is not supported. Send the body as it is.`;
    throw new Problem('UNSUPPORTED_ENCODING', detail);
  }
  const mostBytes = Number(request.headers['content-length'] ?? maxBytes);
  if (mostBytes > maxBytes) throw tooLarge(maxBytes);

  // One buffer, because a list of chunks of one byte each would be a hundred times the body.
  let body: Buffer = noBytes;
  let size = 0;
  const account = accountFor(response);
  // The body, or the value made of it, stays in memory until there is an answer.
  response.once('prefinish', () => account.close());
  return new Promise((resolve, reject) => {
    const refuse = (error: unknown) => {
      // The rest flows by unread: destroying the request would take the answer with it.
      request.off('data', collect);
      body = noBytes;
      account.close();
      reject(error);
    };
    const collect = (chunk: Buffer) => {
      try {
        if (size + chunk.length > maxBytes) throw tooLarge(maxBytes);
        check?.(chunk);
      } catch (error) {
        return refuse(error);
      }
      const earlier = body;
      body = size === 0 ? chunk : append(body, size, chunk, mostBytes);
      size += chunk.length;
      account.noteProgress();
      if (body === earlier) return;
      account.release(earlier);
      account.hold(body);
    };
    account.onEvict = () => refuse(buffersFull());
    request.on('data', collect);
    request.on('end', () => {
      // The write may be made from here on, so it can no longer be refused.
      account.onEvict = undefined;
      resolve(body.subarray(0, size));
    });
    request.on('error', () => refuse(new Problem('INVALID_REQUEST', 'The body was cut short.')));
  });
}

/** Grows with what has come, and not with what was promised, which costs a client nothing. */
function append(body: Buffer, size: number, chunk: Buffer, mostBytes: number): Buffer {
  const needed = size + chunk.length;
  let target = body;
  if (needed > body.length) {
    target = Buffer.allocUnsafe(Math.min(2 * needed, mostBytes));
    body.copy(target, 0, 0, size);
  }
  chunk.copy(target, size);
  return target;
}

function tooLarge(maxBytes: number): Problem {
  const detail = `The body is over the limit of ${maxBytes} bytes. Store it in smaller parts.`;
  return new Problem('BODY_TOO_LARGE', detail);
}

function textOf(bytes: Buffer): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new Problem('INVALID_ENCODING', 'The body is not valid UTF-8. Send JSON as UTF-8.');
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = text.trim() === '' ? 'it is empty' : (error as Error).message;
    throw new Problem('MALFORMED_JSON', `The body is not JSON: ${cause}.`);
  }
}
