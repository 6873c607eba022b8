import { seededRandom } from '@uncorded/transport';

/** Choices that a seed replays. */
export class Dice {
  readonly #random;

  constructor(seed: string) {
    this.#random = seededRandom(seed);
  }

  below(limit: number): number {
    return Math.floor(this.#random.fraction() * limit);
  }

  /** From 1 to `limit`, and mostly small. */
  size(limit: number): number {
    return Math.floor((limit + 1) ** this.#random.fraction());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  bytes(count: number): Buffer {
    return Buffer.from(this.#random.bytes(count));
  }

  /** The same bytes, as a stream might deliver them. */
  chunks(bytes: Buffer): Buffer[] {
    const chunks = [];
    for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
      chunks.push(bytes.subarray(at, at + this.size(bytes.length)));
    }
    return chunks;
  }
}

/** MessagePack's huge sizes, odd numbers and extensions, an endless varint, and broken UTF-8. */
const BINARY_TOKENS = `00 01 7f 80 81 90 91 a0 c0 c1 c2 c400 ff ccff cdffff ceffffffff d080
  cfffffffffffffffff d38000000000000000 cb7ff8000000000000 cb7ff0000000000000 cb8000000000000000
  cb433fffffffffffff cb4340000000000000 ca7fc00000 c6ffffffff dbffffffff dcffff ddffffffff
  dfffffffff c9ffffffff00 d40000 d6ff00000000 d7ffffffffffffffffff 8080808080 eda080 efbbbf fffe
  a95f5f70726f746f5f5f ab636f6e7374727563746f72`
  .split(/\s+/)
  .map((hex) => Buffer.from(hex, 'hex'));

const TEXT_TOKENS = [
  ...'{}[]"\'\\,:=.;#-/ \n\r\t\0\u001b\u2028\ufeff',
  ...['[]', '{}', '/*', '//', '\\u0000', '\\ud800', '1e999', '{"a":', '__proto__', 'constructor'],
].map((text) => Buffer.from(text));

/** As JSON text, which can say more than `JSON.stringify` would. */
const JSON_VALUES = `null true false 0 -0 -1 1.5 1e308 1e999 4294967296 9007199254740991
  9007199254740992 "" "0" "__proto__" "constructor" "toString" "\\ud800" "\\u0000" [] [[]] [null]
  [0,9007199254740991] {} {"length":1e9} {"toString":0} {"__proto__":{"polluted":true}}`.split(
  /\s+/,
);

const splice = (bytes: Buffer, at: number, count: number, ...inserted: Buffer[]) =>
  Buffer.concat([bytes.subarray(0, at), ...inserted, bytes.subarray(at + count)]);

function editBytes(bytes: Buffer, other: Buffer, dice: Dice, tokens: Buffer[]): Buffer {
  const at = dice.below(bytes.length + 1);
  const token = dice.pick(tokens);
  const sliceOf = (source: Buffer) =>
    source.subarray(dice.below(source.length)).subarray(0, dice.size(64));
  return dice.pick([
    () => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << dice.below(8)))),
    () => splice(bytes, at, 1, Buffer.of(bytes[at] + dice.pick([-1, 1]))),
    () => splice(bytes, at, 1, dice.bytes(1)),
    () => splice(bytes, at, dice.size(32)),
    () => splice(bytes, at, dice.pick([0, 1, token.length]), token),
    () => splice(bytes, at, 0, Buffer.alloc(token.length * dice.size(20_000), token)),
    () => splice(bytes, at, 0, sliceOf(bytes)),
    () => splice(bytes, at, dice.below(16), sliceOf(other)),
  ])();
}

/** Changes one value or name and keeps the syntax, so that the checks behind the parser are met. */
function editJson(bytes: Buffer, dice: Dice): Buffer {
  const text = bytes.toString();
  const atoms = [...text.matchAll(/"[^"]*"|[\w.-]+|\[[^[\]]*\]/g)];
  if (atoms.length === 0) return bytes;
  const { index, 0: atom } = dice.pick(atoms);
  const depth = dice.size(20_000);
  const replacement = dice.pick([
    dice.pick(JSON_VALUES),
    dice.pick(JSON_VALUES),
    dice.pick(atoms)[0],
    String(dice.size(100)),
    '['.repeat(depth) + ']'.repeat(depth),
  ]);
  return Buffer.from(text.slice(0, index) + replacement + text.slice(index + atom.length));
}

/** Random bytes, the sample cut short, or the sample with a few edits. `other` lends its parts. */
export function mutate(sample: Buffer, other: Buffer, dice: Dice, isText = false): Buffer {
  const kind = dice.below(10);
  if (kind === 0) return dice.bytes(dice.size(2000) - 1);
  if (kind === 1) return sample.subarray(0, dice.below(sample.length));
  let bytes = sample;
  for (let edits = dice.size(4); edits > 0; edits--) {
    const tokens = isText && kind > 2 ? TEXT_TOKENS : BINARY_TOKENS;
    bytes = isText && kind > 5 ? editJson(bytes, dice) : editBytes(bytes, other, dice, tokens);
  }
  return bytes;
}
