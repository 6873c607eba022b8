import { closeSync, openSync, readSync } from 'node:fs';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { codeOf, messageOf } from '@uncorded/error';
import type { Node } from 'jsonc-parser';
import { type Entry, invalid, quote } from './entry.js';

const MAX_FILE_BYTES = 256 * 1024;
const MAX_DEPTH = 16;
const MAX_KEY_LENGTH = 256;

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
};

/** The entries of a file of JSON with comments, or of INI. */
export function readEntries(file: string): Entry[] {
  const text = readText(file);
  const isJson = /\.jsonc?$/i.test(file) || /^[{/]/.test(text.trimStart());
  return isJson ? parseJson(text, file) : parseIni(text, file);
}

/** A small file's text. Invalid bytes become U+FFFD, so that the error can name their key. */
export function readText(file: string): string {
  const text = legacyHookDecode(readBytes(file));
  if (text.includes('\0')) {
    throw invalid(`${file} is UTF-32, UTF-16 with no BOM, or not text. Save it as UTF-8.`);
  }
  return text.replace(/\r+\n?/g, '\n');
}

/** Reads no further than the limit, since a pipe has no size to ask for. */
function readBytes(file: string): Buffer {
  const bytes = Buffer.alloc(MAX_FILE_BYTES + 1);
  let length = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let got = 1; got > 0 && length < bytes.length; length += got) {
      got = readSync(descriptor, bytes, length, bytes.length - length, null);
    }
  } catch (error) {
    throw invalid(`Cannot read ${file}: ${READ_FAILURES[codeOf(error)] ?? messageOf(error)}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (length > MAX_FILE_BYTES) {
    throw invalid(`${file} is over ${MAX_FILE_BYTES / 1024} KiB, too large for configuration.`);
  }
  return bytes.subarray(0, length);
}

const faultAt = (file: string, line: number, problem: string) =>
  invalid(`Cannot read ${file}, line ${line}: ${problem}.`);

function entryAt(file: string, line: number, path: string[], value: unknown): Entry {
  if (path.length > MAX_DEPTH) throw faultAt(file, line, `nested over ${MAX_DEPTH} deep`);
  if (path.some((key) => key.length > MAX_KEY_LENGTH)) {
    throw faultAt(file, line, `a key is over ${MAX_KEY_LENGTH} characters`);
  }
  return { path, value, label: `${quote(path.join('.'))} (${file}, line ${line})` };
}

function parseJson(text: string, file: string): Entry[] {
  const jsonc = require('jsonc-parser') as typeof import('jsonc-parser');
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const keyLines = new Map<number, number>();
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number) => {
    if (++depth > MAX_DEPTH) throw faultAt(file, line + 1, `nested over ${MAX_DEPTH} deep`);
  };
  const leave = () => void depth--;
  // This pass stops at the first fault, before deep nesting can use up the stack.
  jsonc.visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (_key, offset, _length, line) => void keyLines.set(offset, line + 1),
      onError(code, _offset, _length, line) {
        const words = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw faultAt(file, line + 1, `${words.toLowerCase()} in its JSON`);
      },
    },
    options,
  );

  function toValue({ type, value, offset, length, children = [] }: Node): unknown {
    if (type === 'array') return children.map(toValue);
    if (type === 'object') return {};
    if (type === 'null') return null;
    // As written, so that a tag of 1.10 does not become 1.1.
    const written = text.slice(offset, offset + length);
    return type === 'number' && !/e/i.test(written) ? written : String(value);
  }

  function entriesIn(object: Node, parents: string[]): Entry[] {
    return object.children!.flatMap(({ children }) => {
      const [key, node] = children as [Node, Node];
      const path = [...parents, key.value];
      const entry = entryAt(file, keyLines.get(key.offset)!, path, toValue(node));
      return node.type === 'object' && node.children!.length > 0 ? entriesIn(node, path) : [entry];
    });
  }

  const root = jsonc.parseTree(text, [], options);
  if (!root) return [];
  if (root.type !== 'object') throw invalid(`${file} must hold an object, such as {"port": 8199}.`);
  return entriesIn(root, []);
}

/** `ini` gets one line at a time, since it reports neither line numbers nor repeated keys. */
function parseIni(text: string, file: string): Entry[] {
  const ini = require('ini') as typeof import('ini');
  const entries: Entry[] = [];
  const lists = new Map<string, string[]>();
  let section: string[] = [];
  for (const [index, written] of text.split('\n').entries()) {
    const line = mendForIni(written.trim());
    if (/^($|[;#])/.test(line)) continue;
    // `ini` would take any words for a switch, even `secret: abc`.
    const isWellFormed = /^[^=[][^=]*=|^\[[^\]]+\]$|^[\w.-]+$/.test(line);
    const { keys, value } = leafOf(isWellFormed ? ini.parse(line) : {});
    if (keys.length === 0) throw faultAt(file, index + 1, 'expected key = value, or a [section]');
    const path = section.length > 0 ? [...section, keys.join('.')] : keys.join('.').split('.');
    if (line.startsWith('[')) section = keys;
    else if (!Array.isArray(value)) entries.push(entryAt(file, index + 1, path, String(value)));
    else {
      const items = lists.get(path.join('.')) ?? [];
      if (items.length === 0) entries.push(entryAt(file, index + 1, path, items));
      items.push(String(value[0]));
      lists.set(path.join('.'), items);
    }
  }
  return entries;
}

/** `ini` misses a comment after a quote or heading, and parses what is in '' as JSON: 1.10 as 1.1. */
const mendForIni = (line: string) =>
  line
    .replace(/^(\[[^\]]+\]|[^=]+=\s*(?:"(?:[^"\\]|\\.)*"|'[^']*'))\s*[;#].*/, '$1')
    .replace(/^([^=]+=)\s*'(.*)'$/, (_, key, value) => key + JSON.stringify(value))
    .replace(/^(\[\s*)?'([^']*)'/, (_, bracket = '', name) => bracket + JSON.stringify(name));

/** The one thing that a line sets, which `ini` nests at each dot of a heading. */
function leafOf(value: unknown): { keys: string[]; value: unknown } {
  const keys: string[] = [];
  for (;;) {
    const isSection = typeof value === 'object' && !Array.isArray(value);
    const [entry] = isSection ? Object.entries(value ?? {}) : [];
    if (!entry) return { keys, value };
    keys.push(entry[0]);
    value = entry[1];
  }
}
