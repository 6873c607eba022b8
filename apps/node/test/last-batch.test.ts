import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { simulate } from '../../../packages/member/test/cluster.js';
import { cli, clientOf, startNode } from '../../../test/support/processes.js';

test('closeError tells of a last batch that failed, and not of one that made up for a failure', async () => {
  const { network, members } = await simulate({ size: 2, disks: true });
  const fault = Object.assign(new Error('The disk is full.'), { code: 'DISK_FULL' });
  for (const member of members) {
    member.disk.fault = fault;
    member.map.set('key', 1);
    await expect(network.settle(member.flush())).rejects.toBe(fault);
  }
  const [failing, mended] = members;
  expect(failing.closeError).toBeUndefined();
  mended.disk.fault = undefined;
  for (const member of members) await network.settle(member.close());
  expect(failing.closeError).toMatchObject({ code: 'DISK_FULL', cause: fault });
  expect(mended.closeError).toBeUndefined();
});

test('closeError tells of a last batch that outlasts the close', async () => {
  const { network, members } = await simulate({ size: 1, disks: true });
  const [member] = members;
  member.disk.delayMs = 100_000;
  member.map.set('key', 1);
  await network.settle(member.close(), 60_000);
  expect(member.closeError).toMatchObject({ code: 'STORAGE_FAILED' });
});

test.each([
  { bytes: 10, code: 0, stderr: /^$/ },
  { bytes: 500_000, code: 1, stderr: /^uncorded: .*last changes.*too large.*\n$/ },
])('on a small disk, serve ends with $code after $bytes bytes', async ({ bytes, ...expected }) => {
  const dataDir = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const member = startNode([cli, 'serve', '--host=127.0.0.1', '--port=0', '--data-dir', dataDir], {
    under: ['sh', '-c', 'ulimit -f 100 && exec "$@"', 'sh'],
  });
  const [, address] = await member.printed(/"address":"([^"]+)".*"msg":"serving"/);
  const { ok } = await clientOf(address).put('/v1/maps/map/key', 'x'.repeat(bytes));
  expect(ok).toBe(expected.code === 0);
  expect(await member.kill('SIGTERM')).toMatchObject({
    code: expected.code,
    stderr: expect.stringMatching(expected.stderr),
  });
});
