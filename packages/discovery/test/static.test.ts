import { staticDiscovery } from '@uncorded/discovery';
import { expect, test } from 'vitest';
import { firstOutcome } from './listen.js';

test.each([
  [['http://127.0.0.1:7000/', ' 127.0.0.1:7000 '], ['http://127.0.0.1:7000']],
  [['LocalHost'], ['http://localhost:8199']],
  [['::1', '[::1]', '[::1]:8199'], ['http://[::1]:8199']],
  [['http://127.0.0.1', '127.0.0.1:80'], ['http://127.0.0.1:80']],
  ['127.0.0.1, 127.0.0.2,', ['http://127.0.0.1:8199', 'http://127.0.0.2:8199']],
  [[], []],
])('%j announces %j', async (addresses, peers) => {
  expect(await firstOutcome(staticDiscovery(addresses))).toEqual(peers);
});

test.each(
  [undefined, {}, [1], ['https://a.test'], ['a.test:0'], ['a:70000'], ['8199']].map((it) => [it]),
)('%j is refused at once', (addresses) => {
  expect(() => staticDiscovery(addresses)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION' }),
  );
});
