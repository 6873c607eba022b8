import { isUint8Array } from 'node:util/types';
import { UncordedError } from '@uncorded/error';
import type { Entry, ForeignState } from '@uncorded/store';

/** Marks a request from a member. Another member refuses it, since members replicate over links. */
export const FOLLOWER_HEADER = 'uncorded-follower';

/** Checks a whole line, and gives the states of those sets in it that were asked for. */
export function parseLine(text: string, names: readonly string[]): Map<string, ForeignState> {
  const line = parseJson(text);
  if (!isObject(line)) throw badLine('is not an object');
  const states = new Map<string, ForeignState>();
  for (const [name, state] of Object.entries(line)) {
    if (!isObject(state) || !isObject(state.adds) || !isObject(state.removals))
      throw badLine('has a set without adds and removals');
    const adds = new Map<string, object>();
    for (const [id, entry] of Object.entries(state.adds)) {
      if (!isObject(entry)) throw badLine('has an entry that is not an object');
      adds.set(id, entry);
    }
    if (names.includes(name)) states.set(name, { adds, removals: Object.keys(state.removals) });
  }
  return states;
}

/** One set as a property of a line, in small pieces, so that the caller can pause between them. */
export function* stateText(name: string, items: Iterable<Entry | string>): Generator<string, void> {
  yield `${JSON.stringify(name)}:{"adds":{`;
  const removals: string[] = [];
  let comma = '';
  for (const item of items) {
    if (typeof item === 'string') {
      removals.push(item);
      yield '';
    } else {
      yield `${comma}${JSON.stringify(item.id)}:${JSON.stringify(item, bytesAsBuffer)}`;
      comma = ',';
    }
  }
  yield '},"removals":{';
  for (const [index, id] of removals.entries()) {
    const quoted = JSON.stringify(id);
    yield `${index === 0 ? '' : ','}${quoted}:${quoted}`;
  }
  yield '}}';
}

/** The store gives bytes back as a `Uint8Array`. The original's programs put in a `Buffer`. */
function bytesAsBuffer(_name: string, value: unknown): unknown {
  return isUint8Array(value) ? { type: 'Buffer', data: Array.from(value) } : value;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message quotes the line, which holds stored values.
    throw badLine('is not JSON');
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function badLine(fault: string): UncordedError {
  return new UncordedError(
    'MALFORMED_LINE',
    `A line ${fault}, so none of it was used. Check that the peer is an original Uncorded.`,
  );
}
