import { createClient } from '@uncorded/client';
import { expect, onTestFinished, test } from 'vitest';
import { cli, startMember, startNode } from './support/processes.js';

/** Each finding as its code and the name that its message begins with. */
const foundBy = async (member) =>
  (await member.get('/v1/health')).findings.map(
    ({ code, message }) => `${code} ${message.split(' ')[0]}`,
  );

async function expectFound(members, ...findings) {
  const expected = members.map(() => findings);
  await expect.poll(() => Promise.all(members.map(foundBy)), { interval: 50 }).toEqual(expected);
}

test('freezing, filling and killing a member each turn health, and mending turns it back', async () => {
  const a = await startMember(['--name', 'a']);
  const join = (name, ...flags) => startMember(['--name', name, '--join', a.address, ...flags]);
  const [b, c] = await Promise.all([join('b'), join('c', '--limits', 'maxBytes=100000')]);
  await expect.poll(async () => (await b.get('/v1/stats')).links.open).toBe(2);
  await expectFound([a, b, c]);

  c.child.kill('SIGSTOP');
  await expectFound([a, b], 'MEMBER_DOWN c');
  c.child.kill('SIGCONT');
  await expectFound([a, b, c]);

  const filler = 'x'.repeat(60_000);
  await c.put('/v1/maps/m/first', filler);
  expect((await c.put('/v1/maps/m/second', filler)).status).toBe(507);
  await expectFound([a, b, c], 'STORE_FULL c');

  // The client, the metrics and the doctor say the same, and the probes still pass.
  const client = createClient({ urls: a.address });
  onTestFinished(() => client.close());
  const { status, findings } = await client.health();
  expect(status).toBe('failing');
  const metrics = await (await a.call('/metrics')).text();
  expect(metrics).toContain('uncorded_health{status="failing"} 1');
  expect(metrics).toContain('uncorded_health_findings{code="STORE_FULL"} 1');
  const doctor = await startNode([cli, 'doctor', '--json', '--url', a.address]).ended;
  expect(doctor.code).toBe(1);
  expect(JSON.parse(doctor.stdout).findings).toEqual(findings);
  for (const path of ['/healthz', '/readyz']) expect((await c.call(path)).status).toBe(200);

  await a.delete('/v1/maps/m/first');
  await expectFound([a, b, c]);

  await c.kill('SIGKILL');
  await expectFound([a, b], 'MEMBER_DOWN c');
  await expectFound([a, b, await join('d')]);
});

test('the token guards it', async () => {
  const token = 'a-token-of-sufficient-length';
  const member = await startMember([], { UNCORDED_TOKEN: token });
  expect((await member.call('/v1/health')).status).toBe(401);
  const headers = { authorization: `Bearer ${token}` };
  const response = await member.call('/v1/health', { headers });
  expect(await response.json()).toEqual({ status: 'ok', findings: [] });
});
