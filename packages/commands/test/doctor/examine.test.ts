import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { examine } from '../../src/doctor/examine.js';

/** The URLs that are asked in a cluster of two. It is a stand-in, and sends nothing. */
async function askedAfter(first, address, hasToken) {
  const asked = new Set();
  const request = async ({ url, path }) => {
    asked.add(url);
    const answers = {
      '/v1/stats': { id: url === first ? 'first' : 'second', peers: [] },
      '/v1/members': [{ id: 'second', status: 'alive', address }],
      '/v1/health': { findings: [] },
    };
    return { body: Readable.from(JSON.stringify(answers[path])) };
  };
  await examine({ request }, { urls: [first], hasToken });
  return [...asked];
}

test.each([
  ['http://127.0.0.1:8200', 'web-2.test:8199', true, false],
  ['https://web-1.test', 'web-2.test:8199', true, false],
  ['http://127.0.0.1:8200', 'web-2.test:8199', false, true],
  ['http://127.0.0.1:8200', '127.0.0.1:8199', true, true],
  ['http://web-1.test:8199', 'web-2.test:8199', true, true],
])('after %s, with %s listed and a token (%s), that is asked: %s', async (...args) => {
  const [first, address, hasToken, isAsked] = args;
  expect((await askedAfter(first, address, hasToken)).includes(`http://${address}`)).toBe(isAsked);
});
