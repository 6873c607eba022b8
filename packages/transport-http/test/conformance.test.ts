import { linkChecks } from '@uncorded/transport/conformance';
import { httpLinks } from '@uncorded/transport-http';
import { describe, expect, test } from 'vitest';

describe.each(['127.0.0.1', '::1'])('on %s', (host) => {
  test.each(linkChecks(() => httpLinks({ host, port: 0 })))('$name', async ({ run }) => {
    await expect(run()).resolves.toBeUndefined();
  });
});
