import { counted, formatTime, visible } from './format.js';

const MAX_CHARACTERS = 20_000;
const MAX_STRING_CHARACTERS = 4000;
const MAX_DUMPED_BYTES = 512;
const MAX_INLINE_BYTES = 24;
const BYTES_IN_ROW = 8;
const escapedTag = /^\$\$+uncorded:(?:bytes|date)$/;

/** Tagged JSON as a person would read it. The work is bounded, however large the value. */
export function valueText(value: unknown): string {
  const base64 = tagged(value, 'bytes');
  if (base64 !== undefined) return dump(base64);
  let text = '';
  for (const piece of piecesOf(value, '')) {
    text += piece;
    if (text.length > MAX_CHARACTERS) return `${text}\n… the rest is not shown`;
  }
  return text;
}

function* piecesOf(value: unknown, indent: string): Generator<string> {
  const leaf = leafText(value);
  if (leaf !== undefined) return yield leaf;

  const fields = value as Record<string, unknown>;
  const names = Array.isArray(value) ? undefined : Object.keys(fields);
  const { length } = names ?? (value as unknown[]);
  yield names ? '{' : '[';
  for (let index = 0; index < length; index++) {
    yield `${index > 0 ? ',' : ''}\n${indent}  `;
    const name = names?.[index];
    if (name !== undefined) {
      yield `${quoted(length === 1 && escapedTag.test(name) ? name.slice(1) : name)}: `;
    }
    yield* piecesOf(fields[name ?? index], `${indent}  `);
  }
  yield `${length > 0 ? `\n${indent}` : ''}${names ? '}' : ']'}`;
}

function leafText(value: unknown): string | undefined {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const date = tagged(value, 'date');
  if (date !== undefined) return `Date(${formatTime(Date.parse(date))})`;
  const base64 = tagged(value, 'bytes');
  if (base64 === undefined) return undefined;
  const { head, size } = decode(base64, MAX_INLINE_BYTES);
  return `Bytes(${size}) ${hex(head)}${size > head.length ? ' …' : ''}`.trimEnd();
}

function tagged(value: unknown, type: 'bytes' | 'date'): string | undefined {
  const content = (value as Record<string, unknown> | null)?.[`$uncorded:${type}`];
  return typeof content === 'string' && Object.keys(value!).length === 1 ? content : undefined;
}

function quoted(text: string): string {
  const shown = visible(JSON.stringify(text.slice(0, MAX_STRING_CHARACTERS)));
  const rest = text.length - MAX_STRING_CHARACTERS;
  return rest > 0 ? `${shown} … ${counted(rest, 'more character')}` : shown;
}

function dump(base64: string): string {
  const { head, size } = decode(base64, MAX_DUMPED_BYTES);
  const lines = [counted(size, 'byte')];
  for (let at = 0; at < head.length; at += BYTES_IN_ROW) {
    const row = head.slice(at, at + BYTES_IN_ROW);
    lines.push(`${hex(row).padEnd(BYTES_IN_ROW * 3)} ${row.replace(/[^ -~]/g, '·')}`);
  }
  if (size > head.length) lines.push(`… ${counted(size - head.length, 'more byte')}`);
  return lines.join('\n');
}

/** `head` has a character for each of the first bytes. */
function decode(base64: string, maxBytes: number): { head: string; size: number } {
  const padding = base64.endsWith('==') ? 2 : Number(base64.endsWith('='));
  const head = atob(base64.slice(0, Math.ceil(maxBytes / 3) * 4)).slice(0, maxBytes);
  return { head, size: (base64.length / 4) * 3 - padding };
}

function hex(bytes: string): string {
  return [...bytes].map((byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join(' ');
}
