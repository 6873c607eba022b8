import { datagramChecks } from '@uncorded/transport/conformance';
import { udp } from '@uncorded/transport-udp';
import { describe, expect, test } from 'vitest';

describe.each(['127.0.0.1', '::1'])('on %s', (host) => {
  test.each(datagramChecks(() => udp({ host, port: 0 })))('$name', async ({ run }) => {
    await expect(run()).resolves.toBeUndefined();
  });
});
