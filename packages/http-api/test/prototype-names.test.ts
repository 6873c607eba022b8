import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { problem, startApi } from './api.js';

describe.each(['__proto__', 'constructor'])('%s is plain data', (word) => {
  const doc = `{"${word}":{"${word}":{"$uncorded:bytes":"aGk="},"polluted":1}}`;

  test('in a map', async () => {
    const api = await startApi();
    const path = `/v1/maps/${word}/${word}`;
    expect((await api.get(path)).status).toBe(404);
    const watch = api.open('GET', `/v1/watch?collection=${word}&prefix=${word}`).end();
    const [events] = await once(watch, 'response');
    let text = '';
    events.on('data', (bytes) => (text += bytes));
    await api.putJson(path, doc);
    expect((await api.get(path)).text).toBe(doc);
    expect((await api.get(`/v1/maps/${word}?prefix=${word}`)).text).toBe(
      `{"items":[{"key":"${word}","value":${doc}}]}`,
    );
    await expect.poll(() => text).toContain(doc);
    expect((await api.get('/v1/collections')).json).toMatchObject([{ name: word, size: 1 }]);
    expect(await api.get(`${path}?${word}=1`)).toMatchObject(problem(400, 'INVALID_QUERY'));
    await api.call('DELETE', path);
    expect((await api.get(path)).status).toBe(404);
    expect({}.polluted).toBeUndefined();
  });

  test("in a set, and in the original's stream", async () => {
    const api = await startApi({ legacy: true });
    api.store.createSet(word);
    const entry = `{"id":"${word}","doc":{"${word}":{"polluted":1}}}`;
    const body = `{"${word}":{"polluted":1}}`;
    expect((await api.call('POST', `/v1/sets/${word}?id=${word}`, body)).text).toBe(entry);
    const [input] = await once(api.open('GET', `/sets/${word}`).end(), 'response');
    let text = '';
    input.on('data', (bytes) => (text += bytes));
    await expect
      .poll(() => text)
      .toContain(`{"${word}":{"adds":{"${word}":${entry}},"removals":{}}}`);
    expect((await api.call('POST', `/v1/sets/${word}/${word}/take`)).text).toBe(entry);
    expect((await api.get(`/v1/sets/${word}/${word}`)).status).toBe(404);
  });

  test("in YzmaDB's routes", async () => {
    const api = await startApi();
    expect((await api.get(`/keys/${word}`)).status).toBe(404);
    await api.call('POST', `/keys/${word}?${word}=1`, 'hi');
    expect((await api.get(`/keys/${word}`)).json.Data).toBe('aGk=');
    const join = await api.call('POST', '/cluster/join', `{"${word}":{"Peers":["127.0.0.1"]}}`);
    expect(join.status).toBe(400);
  });
});
