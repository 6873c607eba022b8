import { boundaryAt, counted, formatTime, visible, visibleLines } from '../format.js';

const BYTES_IN_ROW = 8;
const CHARACTERS_IN_ROW = BYTES_IN_ROW * 4 + 2;
const MAX_UTF8_BYTES = 4;
/** A part is made this much longer than the limit, so that the one cut is at the end of the whole. */
const OVERRUN = 64;
const escapedTag = /^\$\$+uncorded:(?:bytes|date)$/;

export interface ValueText {
  text: string;
  isCut: boolean;
  /** What the value is, if it is not JSON. */
  form?: string;
}

/** Tagged JSON as a person would read it, in at most `limit` characters and work to match. */
export function valueText(value: unknown, limit: number): ValueText {
  const base64 = tagged(value, 'bytes');
  if (base64 !== undefined) return bytesText(base64, limit);
  let text = '';
  for (const piece of piecesOf(value, '', limit + OVERRUN)) {
    text += piece;
    if (text.length > limit) break;
  }
  return cut(text, limit);
}

/** The whole value: bytes as they are, and anything else as the API's JSON. */
export function valueFile(value: unknown): File {
  const base64 = tagged(value, 'bytes');
  if (base64 === undefined) return new File([JSON.stringify(value)], 'value.json');
  return new File([decode(base64, Infinity)], 'value.bin');
}

function cut(text: string, limit: number): ValueText {
  if (text.length <= limit) return { text, isCut: false };
  return { text: `${text.slice(0, boundaryAt(text, limit))}…`, isCut: true };
}

function* piecesOf(value: unknown, indent: string, limit: number): Generator<string> {
  const leaf = leafText(value, limit);
  if (leaf !== undefined) return yield leaf;

  const fields = value as Record<string, unknown>;
  const names = Array.isArray(value) ? undefined : Object.keys(fields);
  const { length } = names ?? (value as unknown[]);
  yield names ? '{' : '[';
  for (let index = 0; index < length; index++) {
    yield `${index > 0 ? ',' : ''}\n${indent}  `;
    const name = names?.[index];
    if (name !== undefined) {
      yield `${quoted(length === 1 && escapedTag.test(name) ? name.slice(1) : name, limit)}: `;
    }
    yield* piecesOf(fields[name ?? index], `${indent}  `, limit);
  }
  yield `${length > 0 ? `\n${indent}` : ''}${names ? '}' : ']'}`;
}

function leafText(value: unknown, limit: number): string | undefined {
  if (typeof value === 'string') return quoted(value, limit);
  if (typeof value !== 'object' || value === null) return String(value);
  const date = tagged(value, 'date');
  if (date !== undefined) return `Date(${formatTime(Date.parse(date))})`;
  const base64 = tagged(value, 'bytes');
  if (base64 === undefined) return undefined;
  return `Bytes(${sizeOf(base64)}) ${hex(decode(base64, limit))}`.trimEnd();
}

function tagged(value: unknown, type: 'bytes' | 'date'): string | undefined {
  const content = (value as Record<string, unknown> | null)?.[`$uncorded:${type}`];
  return typeof content === 'string' && Object.keys(value!).length === 1 ? content : undefined;
}

function quoted(text: string, limit: number): string {
  return visible(JSON.stringify(text.slice(0, limit)));
}

function bytesText(base64: string, limit: number): ValueText {
  const size = sizeOf(base64);
  const head = decode(base64, (limit + OVERRUN) * MAX_UTF8_BYTES);
  const text = asText(head, head.length < size);
  if (text !== undefined) {
    return { ...cut(visibleLines(text), limit), form: `${counted(size, 'byte')} of text` };
  }
  const shown = Math.min(size, Math.floor(limit / CHARACTERS_IN_ROW) * BYTES_IN_ROW);
  const lines: string[] = [];
  for (let at = 0; at < shown; at += BYTES_IN_ROW) {
    const row = head.subarray(at, at + BYTES_IN_ROW);
    const letters = String.fromCharCode(...row).replace(/[^ -~]/g, '·');
    lines.push(`${hex(row).padEnd(BYTES_IN_ROW * 3)} ${letters}`);
  }
  return { text: lines.join('\n'), isCut: shown < size, form: counted(size, 'byte') };
}

/** The API keeps no content type, so text is what reads as UTF-8 with no control characters. */
function asText(bytes: Uint8Array, hasMore: boolean): string | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: hasMore });
    return /[^\P{Cc}\t\n\r]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

function sizeOf(base64: string): number {
  return (base64.length / 4) * 3 - (base64.endsWith('==') ? 2 : Number(base64.endsWith('=')));
}

function decode(base64: string, maxBytes: number): Uint8Array<ArrayBuffer> {
  const units = atob(base64.slice(0, Math.ceil(maxBytes / 3) * 4));
  return new Uint8Array(units.length).map((_, at) => units.charCodeAt(at));
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}
