import { once } from 'node:events';
import { expect, test } from 'vitest';
import { problem, replyTo, startApi } from './api.js';

const json = { 'content-type': 'application/json' };
const labelled = (charset) => ({ 'content-type': `Application/JSON; charset=${charset}` });

test.each([
  ['a BOM and CRLF', Buffer.from('\ufeff"é"\r\n'), json],
  ['a charset', Buffer.from('"é"'), labelled('"UTF-8"')],
])('JSON with %s is read', async (_, body, headers) => {
  const api = await startApi();
  await api.call('PUT', '/v1/maps/m/k', body, headers);
  expect(api.store.map('m').get('k')).toBe('é');
});

const nested = (depth, inner = '') => '['.repeat(depth) + inner + ']'.repeat(depth);

test.each([
  ['malformed JSON', '{"a":', json, 400, 'MALFORMED_JSON'],
  ['no JSON', '', json, 400, 'MALFORMED_JSON'],
  ['invalid UTF-8', Buffer.from('"\xe9"', 'latin1'), json, 400, 'INVALID_ENCODING'],
  ['UTF-16', Buffer.from('\ufeff"é"', 'utf16le'), json, 400, 'INVALID_ENCODING'],
  ['another charset', '1', labelled('iso-8859-1'), 415, 'UNSUPPORTED_ENCODING'],
  ['compression', '1', { 'content-encoding': 'gzip' }, 415, 'UNSUPPORTED_ENCODING'],
  ['a number out of range', '{"a":1e999}', json, 400, 'INVALID_VALUE'],
  ['broken base64', '{"$uncorded:bytes":"a b"}', json, 400, 'INVALID_VALUE'],
  ['no such day', '{"$uncorded:date":"2030-02-30T00:00:00Z"}', json, 400, 'INVALID_VALUE'],
  ['one level too many', nested(129), json, 400, 'VALUE_TOO_DEEP'],
  ['a million levels', nested(1_000_000), json, 400, 'VALUE_TOO_DEEP'],
])('%s is refused, and the value stays', async (_, body, headers, status, code) => {
  const api = await startApi();
  api.store.map('m').set('k', 'before');
  expect(await api.call('PUT', '/v1/maps/m/k', body, headers)).toMatchObject(problem(status, code));
  expect(api.store.map('m').get('k')).toBe('before');
});

test('neither a tag nor brackets in a string count as nesting', async () => {
  const api = await startApi();
  const deepest = nested(128, `{"$uncorded:bytes":"aGk="},"\\"${'['.repeat(200)}"`);
  expect((await api.putJson('/v1/maps/m/k', deepest)).status).toBe(204);
  expect((await api.get('/v1/maps/m/k')).text).toBe(deepest);
});

test('a body over the limit is refused before it has ended', async () => {
  const api = await startApi({ limits: { maxValueBytes: 1000 } });
  const declared = api.open('PUT', '/v1/maps/m/k', { 'content-length': 1001 });
  declared.flushHeaders();
  expect(await replyTo(declared)).toMatchObject(problem(413, 'BODY_TOO_LARGE', '1000 bytes'));

  const streamed = api.open('POST', '/v1/sets/s');
  streamed.write(' '.repeat(2001));
  expect(await replyTo(streamed)).toMatchObject(problem(413, 'BODY_TOO_LARGE', '2000 bytes'));

  const value = JSON.stringify('x'.repeat(1500));
  expect(await api.putJson('/v1/maps/m/k', value)).toMatchObject(problem(413, 'VALUE_TOO_LARGE'));
  expect(api.store.collections()).toEqual([]);
});

test('a body that is cut short is not stored', async () => {
  const api = await startApi();
  const sent = api.open('PUT', '/v1/maps/m/k', { 'content-length': 10 }).on('error', () => {});
  sent.write('half');
  const [, response] = await once(api.server, 'request');
  sent.destroy();
  await once(response, 'close');
  expect((await api.get('/v1/maps/m/k')).status).toBe(404);
  expect(api.errors).toEqual([]);
});

test.each([
  '{"$ref":"#/a"}',
  '{"$date":"2030-01-01T00:00:00Z"}',
  '{"__proto__":{"a":1},"constructor":2,"toJSON":3}',
  '{"__proto__":{"$uncorded:bytes":"aGk="}}',
  '{"$uncorded:bytes":"not alone","b":1}',
  '{"$$uncorded:date":{"$$$uncorded:bytes":1}}',
  '"\\ud800"',
])('%s reads back as it was put', async (text) => {
  const api = await startApi();
  await api.putJson('/v1/maps/m/k', text);
  expect((await api.get('/v1/maps/m/k')).text).toBe(text);
});

test('bytes and dates cross in both directions', async () => {
  const api = await startApi();
  const text = '[{"$uncorded:bytes":"aGk="},{"$uncorded:date":"1970-01-01T00:00:01.000Z"}]';
  await api.putJson('/v1/maps/m/k', text);
  const [bytes, date] = api.store.map('m').get('k');
  expect([[...bytes], date]).toEqual([[104, 105], new Date(1000)]);
  expect((await api.get('/v1/maps/m/k')).text).toBe(text);
});

test('a body in many small chunks arrives whole', async () => {
  const api = await startApi();
  const sent = api.open('PUT', '/v1/maps/m/k');
  const pieces = Array.from({ length: 2_000 }, (_, index) => `${index} `);
  for (const piece of pieces) sent.write(piece);
  await replyTo(sent.end());
  expect((await api.get('/v1/maps/m/k')).text).toBe(pieces.join(''));
});
