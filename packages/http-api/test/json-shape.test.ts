import { defaultLimits } from '@uncorded/store/internal';
import { expect, test } from 'vitest';
import { JsonShape } from '../src/request/json-shape.js';
import { problem, replyTo, startApi } from './api.js';

const json = { 'content-type': 'application/json' };

test.each([
  ['[', 400, 'VALUE_TOO_DEEP'],
  ['{},', 413, 'BODY_TOO_LARGE'],
])('a run of %s is refused before the body ends', async (piece, status, code) => {
  const api = await startApi({ limits: { maxValueBytes: 2 ** 20 } });
  const sent = api.open('PUT', '/v1/maps/m/k', json);
  sent.write(`[${piece.repeat(70_000)}`);
  expect(await replyTo(sent)).toMatchObject(problem(status, code));
});

test.each([
  ['a string', { text: 'x'.repeat(1_000) }],
  ['many short strings', Array(70).fill('fifteen letters')],
])('%s past the limit on a value is refused', async (_, value) => {
  const api = await startApi({ limits: { maxValueBytes: 1_000 } });
  const reply = await api.putJson('/v1/maps/m/k', JSON.stringify(value));
  expect(reply).toMatchObject(problem(413, 'VALUE_TOO_LARGE'));
});

test('text that shrinks to within the limit is taken', async () => {
  const api = await startApi({ limits: { maxValueBytes: 1_000 } });
  const base64 = Buffer.alloc(990).toString('base64');
  for (const body of [
    `{"$uncorded:bytes":"${base64}"}`,
    `{"\\u0024uncorded:bytes":"${base64}"}`,
    JSON.stringify(Array(40).fill({ '$uncorded:date': '2030-01-31T12:00:00.000Z' })),
    `"${'\\u0041'.repeat(190)}${'x'.repeat(800)}"`,
  ]) {
    expect((await api.putJson('/v1/maps/m/k', body)).status).toBe(204);
  }
});

test('the limit on items is exact', async () => {
  const api = await startApi({ limits: { maxValueBytes: 2 ** 20 } });
  const put = (count) =>
    api.call('PUT', '/v1/maps/m/k', JSON.stringify(Array(count).fill(0)), json);
  expect((await put(2 ** 17)).status).toBe(204);
  expect(await put(2 ** 17 + 1)).toMatchObject(problem(413, 'BODY_TOO_LARGE', '131072'));
});

test('strings and escapes may be cut anywhere', () => {
  const shape = new JsonShape({ ...defaultLimits, maxDepth: 1 });
  const feed = (text) => {
    for (const byte of Buffer.from(text)) shape.check(Buffer.of(byte));
  };
  expect(() => feed(String.raw`["\"[[[","\\",[`)).not.toThrow();
  expect(() => feed('[')).toThrow('deeper');
});
