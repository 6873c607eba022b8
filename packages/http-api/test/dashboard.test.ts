import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';

async function start(options) {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return (accept) => fetch(`http://${db.address}/`, { headers: { accept } });
}

test('a browser gets the dashboard without the token, under a strict policy', async () => {
  const get = await start({ api: true, token: 'a-token-that-is-long-enough' });
  const response = await get('text/html,application/xhtml+xml,*/*;q=0.8');
  expect(await response.text()).toMatch(/^<!doctype html>.*<style>.*<script/s);
  const policy = response.headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^ ]+';.*frame-ancestors 'none'/);
  expect(policy).not.toContain('unsafe');
});

test.each([
  [true, '*/*'],
  [true, 'application/json'],
  [true, 'text/html;q=0, */*'],
  [false, 'text/html'],
])('with api: %s, a client that accepts %s gets the plain 200', async (api, accept) => {
  const response = await (await start({ api }))(accept);
  expect([response.status, await response.text()]).toEqual([200, 'uncorded\n']);
});
