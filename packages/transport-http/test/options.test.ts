import { httpLinks } from '@uncorded/transport-http';
import { expect, test } from 'vitest';

test.each([
  [{ port: -1 }, 'port must be'],
  [{ hostname: '127.0.0.1' }, 'no option "hostname"'],
  [{ server: () => {} }, 'server must be an http.Server'],
])('the options %o are refused', (options, message) => {
  expect(() => httpLinks(options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(message) }),
  );
});
