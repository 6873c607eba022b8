import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { requireProgram } from '../support/programs.js';

function check(args, input) {
  const promtool = requireProgram('promtool', 'prometheus');
  const { status, stdout, stderr } = spawnSync(promtool, ['check', ...args], { input });
  return { status, output: `${stdout}${stderr}` };
}

test('promtool finds no fault in /metrics', async () => {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false });
  onTestFinished(() => db.close());
  await db.ready;
  const text = await (await fetch(`http://${db.address}/metrics`)).text();
  expect(text).toContain('uncorded_ready 1');
  expect(check(['metrics'], text)).toEqual({ status: 0, output: '' });
});

test("promtool accepts the manual's alerts", () => {
  const manual = readFileSync(new URL('../../docs/monitoring.md', import.meta.url), 'utf8');
  const [, rules] = /```yaml\n(groups:.*?)```/s.exec(manual);
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'rules.yml');
  writeFileSync(file, rules);
  expect(check(['rules', file])).toEqual({
    status: 0,
    output: expect.stringContaining(`${rules.match(/- alert:/g).length} rules found`),
  });
});
