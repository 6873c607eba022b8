import { expect, onTestFinished, test } from 'vitest';
import { freePorts, startMember } from '../../../test/support/processes.js';
import { createServer } from '../src/index.js';

function start(options) {
  const member = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => member.close());
  return member;
}

test.each([undefined, 's'.repeat(43)])(
  'a process that is stopped is not taken for absent (secret: %s)',
  async (secret) => {
    const seed = await startMember([], secret && { UNCORDED_SECRET: secret });
    await seed.put('/v1/maps/flags/beta', true);
    process.kill(seed.pid, 'SIGSTOP');
    const member = start({ join: seed.address, secret, limits: { helloTimeoutMs: 500 } });
    await expect.poll(() => member.stats().links.dialsFailed).toBeGreaterThan(1);
    expect(member.isReady).toBe(false);
    process.kill(seed.pid, 'SIGCONT');
    await member.ready;
    expect(member.createMap('flags').get('beta')).toBe(true);
  },
);

test.each(['127.0.0.1', '127.0.0.2', 'localhost'])(
  'one refusal from %s, which is its own machine, is enough',
  async (host) => {
    const member = start({ join: `${host}:${await freePorts()}` });
    await member.ready;
    expect(member.stats().links.dialsFailed).toBe(1);
  },
);
