import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Packr } from 'msgpackr';
import { describe, expect, test } from 'vitest';
import { createStore, decodeValue, encodeValue } from '../src/index.js';
import { simulateStores, thrownBy } from './stores.js';

const anyString = fc
  .array(fc.nat(0xffff), { maxLength: 50 })
  .map((codes) => String.fromCharCode(...codes));
const name = fc.oneof(
  fc.string(),
  anyString,
  fc.constantFrom('__proto__', 'constructor', 'toString', '1'),
);
const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.constantFrom(null, true, false, -0),
      fc.integer(),
      fc.integer({ min: -70_000, max: 70_000 }),
      fc.maxSafeInteger(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.string({ maxLength: 300, size: 'max' }),
      anyString,
      fc.uint8Array(),
      fc.date({ noInvalidDate: true }),
    ),
    fc.array(tie('value'), { maxLength: 20 }),
    fc.array(fc.tuple(name, tie('value')), { maxLength: 20 }).map(Object.fromEntries),
  ),
}));

const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0);
const texts = (length) => ['x', 'é', '€'].map((character) => character.repeat(length));
const objectWith = (length) => Object.fromEntries(Array.from({ length }, (_, n) => [`k${n}`, n]));

describe('a value reads back exactly', () => {
  test('any value under any key, on the writer and on a peer', async () => {
    const { stores, converge } = simulateStores();
    const pairs = new Map(fc.sample(fc.tuple(name, anyValue), { seed: 1, numRuns: 1500 }));
    for (const [key, value] of pairs) stores[0].createMap('m').set(key, value);
    await converge();
    for (const store of stores) {
      for (const [key, value] of pairs) expect(store.createMap('m').get(key)).toEqual(value);
    }
  });

  test.each([
    ['minus zero', -0],
    ['a lone surrogate', 'a\ud800b'],
    ['a long lone surrogate', `${'é'.repeat(100)}\udc00`],
    ['a byte order mark', '\ufeffé'],
    ['the largest safe integer', Number.MAX_SAFE_INTEGER],
    ['a 32-bit edge', [2 ** 31, 2 ** 32, -(2 ** 31), -(2 ** 31) - 1, -32, -33, -32768, -32769]],
    [
      'text at each width of its header',
      [10, 11, 31, 32, 85, 86, 255, 256, 4096, 21_846].flatMap(texts),
    ],
    ['more text than is decoded at a time', Array.from({ length: 3000 }, (_, n) => `item ${n}`)],
    ['objects at each width of their header', [15, 16, 17, 65_535, 65_536].map(objectWith)],
    ['long collections', [Array(70_000).fill(1), 'x'.repeat(70_000), new Uint8Array(70_000)]],
  ])('%s', (_, value) => {
    expect(decodeValue(encodeValue(value))).toStrictEqual(value);
  });

  test('inherited properties are left out', () => {
    const value = Object.assign(Object.create({ inherited: 1 }), { own: 2 });
    expect(decodeValue(encodeValue(value))).toStrictEqual({ own: 2 });
  });

  test('though another is encoded before it is stored', () => {
    const [store] = simulateStores({ size: 1 }).stores;
    const createId = () => {
      store.map('other').set('key', 'something else');
      return 'id';
    };
    const set = store.createSet('s', { createId });
    expect([set.add({ a: 1 }).doc, set.get('id').doc]).toEqual([{ a: 1 }, { a: 1 }]);
  });

  test('though a channel uses the memory of a frame again', async () => {
    const { stores, links, converge } = simulateStores();
    const { receiver } = links[0].there;
    const receive = receiver.receive.bind(receiver);
    receiver.receive = (frame) => {
      const borrowed = Buffer.from(frame);
      receive(borrowed);
      borrowed.fill(0);
    };
    const [writer, reader] = stores.map((store) => store.createMap('m'));
    const heard = [];
    reader.watch(({ key, value }) => heard.push([key, value]));
    const pairs = [
      ['short', 'value'],
      ['ключ', 1],
      ['long', 'x'.repeat(20_000)],
    ];
    for (const [key, value] of pairs) writer.set(key, value);
    await converge();
    expect([heard, [...reader]]).toEqual([pairs, pairs]);
  });

  test('__proto__ is a property like any other', () => {
    const copy = decodeValue(encodeValue(JSON.parse('{"__proto__":{"admin":true}}')));
    expect(Object.keys(copy)).toEqual(['__proto__']);
    expect(copy.admin).toBeUndefined();
  });

  test('the encoding is MessagePack', () => {
    const value = {
      text: 'grüße',
      list: [1, -200, 70_000, 0.5, null, true],
      bytes: Buffer.of(1, 2),
    };
    expect(new Packr({ useRecords: false }).unpack(Buffer.from(encodeValue(value)))).toEqual(value);
  });
});

describe('as in JSON', () => {
  const map = createStore().createMap('m');
  const roundTrip = (value) => {
    map.set('k', value);
    return map.get('k');
  };

  test.each([1, 15, 16, 70_000])('undefined properties are left out, among %i', (count) => {
    const kept = Object.fromEntries(
      Array.from({ length: count - 1 }, (_, index) => [`p${index}`, index]),
    );
    expect(roundTrip([{ gone: undefined, ...kept }, 'next'])).toStrictEqual([kept, 'next']);
  });

  test('toJSON is honoured, and an instance gives its own properties', () => {
    class Point {
      x = 1;
      get y() {
        return 2;
      }
    }
    expect(roundTrip({ url: new URL('http://127.0.0.1/'), point: new Point() })).toStrictEqual({
      url: 'http://127.0.0.1/',
      point: { x: 1 },
    });
  });

  test('a Buffer and values from another realm are taken for what they are', () => {
    const foreign = runInNewContext('({ at: new Date(5), bytes: Uint8Array.of(1), list: [{}] })');
    expect(roundTrip([Buffer.of(7), foreign])).toStrictEqual([
      Uint8Array.of(7),
      { at: new Date(5), bytes: Uint8Array.of(1), list: [{}] },
    ]);
  });

  test('a toJSON that writes to the store disturbs neither value', () => {
    const toJSON = () => map.set('other', 'inner') ?? 'outer';
    expect(roundTrip({ before: 1, value: { toJSON } })).toEqual({ before: 1, value: 'outer' });
    expect(map.get('other')).toBe('inner');
  });

  test('what is written and what is read are copies', () => {
    const written = { list: [1], bytes: Uint8Array.of(1) };
    const read = roundTrip(written);
    written.list.push(2);
    read.bytes[0] = 9;
    expect(map.get('k')).toEqual({ list: [1], bytes: Uint8Array.of(1) });
  });
});

describe('a value that cannot be stored is refused, and the earlier one stands', () => {
  const cycle = { child: {} };
  cycle.child.parent = cycle;

  test.each(
    [
      [undefined, 'INVALID_VALUE', 'value'],
      [{ a: [1, NaN] }, 'INVALID_VALUE', 'value.a[1]'],
      [{ 'a b': Infinity }, 'INVALID_VALUE', 'value["a b"]'],
      [[undefined], 'INVALID_VALUE', 'value[0]'],
      [{ f() {} }, 'INVALID_VALUE', 'value.f'],
      [{ n: 1n }, 'INVALID_VALUE', 'value.n'],
      [{ s: Symbol('s') }, 'INVALID_VALUE', 'value.s'],
      [{ m: new Map([[1, 2]]) }, 'INVALID_VALUE', 'value.m'],
      [{ e: new Error('e') }, 'INVALID_VALUE', 'value.e'],
      [{ t: new Float32Array(1) }, 'INVALID_VALUE', 'value.t'],
      [{ d: new Date(NaN) }, 'INVALID_VALUE', 'value.d'],
      [cycle, 'INVALID_VALUE', 'value.child.parent'],
      [nested(129), 'VALUE_TOO_DEEP', undefined],
      ['é'.repeat(600), 'VALUE_TOO_LARGE', undefined],
      [new Array(2 ** 31), 'VALUE_TOO_LARGE', undefined],
    ].map(([value, code, path]) => ({ make: () => value, code, path })),
  )('$code at $path', ({ make, code, path }) => {
    const map = createStore({ limits: { maxValueBytes: 1000 } }).createMap('m');
    map.set('k', nested(128));
    const error = thrownBy(() => map.set('k', make()));
    expect({ code: error.code, path: error.path }).toEqual({ code, path });
    expect(map.get('k')).toEqual(nested(128));
  });

  test('keys are strings within their limit, counted in bytes', () => {
    const map = createStore({ limits: { maxKeyBytes: 10 } }).createMap('m');
    map.set('é'.repeat(5), 1);
    expect(thrownBy(() => map.set('é'.repeat(6), 1)).code).toBe('KEY_TOO_LARGE');
    expect(thrownBy(() => map.set(undefined, 1)).code).toBe('INVALID_KEY');
    expect(map.size).toBe(1);
  });

  test('a wrong limit is named', () => {
    expect(() => createStore({ limits: { maxDepth: 0 } })).toThrow('limits.maxDepth');
    expect(() => createStore({ limits: { maxDeep: 3 } })).toThrow('"maxDeep"');
  });
});

describe('bytes that are not trusted', () => {
  test.each([
    ['a huge array', Buffer.from('ddffffffff', 'hex')],
    ['a huge map', Buffer.from('dfffffffff', 'hex')],
    ['a huge string', Buffer.from('dbffffffff', 'hex')],
    ['deep nesting', Buffer.alloc(100_000, 0x91)],
    ['a name that is no string', Buffer.from('810101', 'hex')],
    ['NaN', Buffer.from('cb7ff8000000000000', 'hex')],
    ['trailing bytes', Buffer.from('0101', 'hex')],
    ['nothing', Buffer.alloc(0)],
  ])('%s is refused', (_, bytes) => {
    expect(thrownBy(() => decodeValue(bytes)).code).toBe('MALFORMED_FRAME');
  });

  test('a mutated value is refused, or is a value that could have been written', {
    tags: 'slow',
  }, () => {
    const mutation = fc.tuple(anyValue, fc.nat(), fc.nat(255));
    for (const [value, position, byte] of fc.sample(mutation, { seed: 2, numRuns: 3000 })) {
      const bytes = encodeValue(value);
      bytes[position % bytes.length] = byte;
      let decoded;
      try {
        decoded = decodeValue(bytes);
      } catch (error) {
        expect(error.code).toBe('MALFORMED_FRAME');
        continue;
      }
      expect(decodeValue(encodeValue(decoded))).toEqual(decoded);
    }
  });
});
