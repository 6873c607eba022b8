import { expect, test } from 'vitest';
import { normalUrl } from '../src/endpoint.js';

test.each([
  ['web-1', 'http://web-1:8199'],
  ['[::1]', 'http://[::1]:8199'],
  ['web-1:80', 'http://web-1'],
  ['[::1]:9000/store/', 'http://[::1]:9000/store'],
  ['http://web-1', 'http://web-1'],
  ['https://web-1/store', 'https://web-1/store'],
])('%s is the member at %s', (text, url) => {
  expect(normalUrl(text)).toBe(url);
});
