import type { IncomingMessage } from 'node:http';
import { TextDecoder } from 'node:util';
import type { StoreLimits } from '@uncorded/store';
import { httpLimits } from './limits.js';
import { Problem } from './problem.js';
import { untag } from './tagged-json.js';

const jsonType = /^\s*application\/json\s*(?:;|$)/i;
const charsetParameter = /;\s*charset\s*=\s*"?([^\s";]+)/i;

/** A body labelled as JSON gives its value. Any other gives its bytes. */
export function readValue(request: IncomingMessage, limits: StoreLimits): Promise<unknown> {
  return jsonType.test(request.headers['content-type'] ?? '')
    ? readJson(request, limits)
    : readBytes(request, limits.maxValueBytes);
}

/** Reads the body as JSON whatever its label, since `curl -d` calls everything a form. */
export async function readJson(request: IncomingMessage, limits: StoreLimits): Promise<unknown> {
  const bytes = await readBytes(request, limits.maxValueBytes * httpLimits.jsonBodyRatio);
  const text = decodeText(bytes, request.headers['content-type'] ?? '');
  // A tag is one level of JSON that is none of the value. The store makes the exact check.
  if (nestsDeeperThan(text, limits.maxDepth + 1)) {
    const detail = `The body nests deeper than ${limits.maxDepth} levels. Flatten it.`;
    throw new Problem('VALUE_TOO_DEEP', detail);
  }
  return untag(parseJson(text));
}

export async function readBytes(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const coding = request.headers['content-encoding'];
  if (coding && coding.toLowerCase() !== 'identity') {
    const detail = `Content-Encoding ${JSON.stringify(coding)} is not supported. Send the body as it is.`;
    throw new Problem('UNSUPPORTED_ENCODING', detail);
  }
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);

  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve, reject) => {
    const collect = (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) {
        chunks.push(chunk);
        return;
      }
      // The rest flows by unread: destroying the request would take the answer with it.
      request.off('data', collect);
      chunks.length = 0;
      reject(tooLarge(maxBytes));
    };
    request.on('data', collect);
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Problem('INVALID_REQUEST', 'The body was cut short.')));
  });
}

function tooLarge(maxBytes: number): Problem {
  const detail = `The body is over the limit of ${maxBytes} bytes. Store it in smaller parts.`;
  return new Problem('BODY_TOO_LARGE', detail);
}

function decodeText(bytes: Buffer, contentType: string): string {
  const charset = charsetOfBom(bytes) ?? charsetParameter.exec(contentType)?.[1] ?? 'UTF-8';
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    const detail = `The charset ${JSON.stringify(charset)} is not supported. Send UTF-8.`;
    throw new Problem('UNSUPPORTED_ENCODING', detail);
  }
  try {
    return decoder.decode(bytes);
  } catch {
    const detail = `The body is not valid ${charset}. Send JSON as UTF-8, or name its charset.`;
    throw new Problem('INVALID_ENCODING', detail);
  }
}

function charsetOfBom([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if (first === 0xff && second === 0xfe) return 'UTF-16LE';
  if (first === 0xfe && second === 0xff) return 'UTF-16BE';
  return undefined;
}

/** Runs before `JSON.parse`, which would build millions of levels before anyone could object. */
function nestsDeeperThan(json: string, maxDepth: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (inString) {
      if (character === '\\') index++;
      else if (character === '"') inString = false;
    } else if (character === '"') {
      inString = true;
    } else if (character === '[' || character === '{') {
      if (++depth > maxDepth) return true;
    } else if (character === ']' || character === '}') {
      depth--;
    }
  }
  return false;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = text.trim() === '' ? 'it is empty' : (error as Error).message;
    throw new Problem('MALFORMED_JSON', `The body is not JSON: ${cause}.`);
  }
}
