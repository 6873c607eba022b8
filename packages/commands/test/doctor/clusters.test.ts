import { expect, test, vi } from 'vitest';
import { freePorts } from '../../../../test/support/processes.js';
import { run, startMember } from '../commands.js';

test('a healthy cluster has no fault, under writes and with members that serve no API there', async () => {
  const token = 'a-token-for-this-test';
  const a = startMember({ name: 'a', token });
  await a.ready;
  const b = startMember({ name: 'b', token, join: [a.address], api: false });
  const c = startMember({ name: 'c', token, join: [a.address], apiBind: '127.0.0.1:0' });
  await Promise.all([b.ready, c.ready]);
  await vi.waitUntil(() => [a, b, c].every((db) => db.stats().links.open === 2), 10_000);
  const writer = setInterval(() => a.createMap('m').set('k', Math.random()), 5);
  const { stdout, exitCode } = await run(['doctor', '--url', a.address, '--token', token]).finally(
    () => clearInterval(writer),
  );
  expect(stdout).toContain(`b (${b.address}): ready, 2 links`);
  expect(stdout).toContain(`[API_UNREACHABLE]\n  c (${c.address}): `);
  expect(stdout).toContain('Found no fault and 1 warning.');
  expect(exitCode).toBe(0);
});

test('a wrong secret is found, with its cure', async () => {
  const a = startMember({ secret: 'a'.repeat(32) });
  await a.ready;
  const b = startMember({ secret: 'b'.repeat(32), join: [a.address] });
  await vi.waitUntil(() => b.stats().refusals.length > 0, 10_000);
  const { stdout, exitCode } = await run([
    'doctor',
    '--json',
    '--url',
    `${a.address},${b.address}`,
  ]);
  const { findings } = JSON.parse(stdout);
  expect([...new Set(findings.map(({ code }) => code))]).toEqual([
    'WRONG_SECRET',
    'SPLIT',
    'NOT_READY',
  ]);
  expect(findings[0].advice).toContain('the same "secret"');
  expect(exitCode).toBe(1);
});

test('a wrong advertised address is not taken for blocked UDP, whichever member is named', async () => {
  const a = startMember();
  await a.ready;
  const port = await freePorts();
  const advertise = `127.0.0.1:${port + 1}`;
  startMember({ name: 'lost', port, advertise, join: [a.address] });
  await vi.waitUntil(() => a.stats().peers[0]?.isOnSideChannel, 30_000);
  for (const url of [a.address, `127.0.0.1:${port}`, `${a.address},127.0.0.1:${port}`]) {
    const { findings } = JSON.parse((await run(['doctor', '--json', '--url', url])).stdout);
    expect(findings.filter(({ severity }) => severity === 'fault')).toMatchObject([
      { code: 'ADDRESS_UNREACHABLE', message: expect.stringContaining(`lost (${advertise})`) },
    ]);
  }
});
