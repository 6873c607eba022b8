import { expect, test } from 'vitest';
import { run, start } from './terminal.js';

test('consume prints what remains, and fails once the key is over its limit', async () => {
  (await start()).createLimiter('logins', { limit: 3, window: 600_000 });
  expect(await run('consume logins ann --cost 2')).toMatchObject({ code: 0, out: '1\n' });
  expect(await run('consume logins ann --dry-run --json')).toMatchObject({
    out: '{"allowed":true,"remaining":0,"retryAfter":0}\n',
  });
  expect(await run('consume logins ann --cost 2')).toMatchObject({
    code: 6,
    out: '',
    err: expect.stringContaining('Try again in'),
  });
  expect(await run('refund logins ann')).toMatchObject({ code: 0, out: '' });
  expect(await run('consume logins ann')).toMatchObject({ out: '1\n' });
  expect(await run('reset logins ann')).toMatchObject({ code: 0, out: '' });
  expect(await run('call consume logins ann')).toMatchObject({
    out: '{"allowed":true,"remaining":2,"retryAfter":0}\n',
  });
});

test('a limiter that the member has not opened takes its options as flags', async () => {
  await start();
  expect(await run('consume mail ann')).toMatchObject({ code: 2 });
  expect(await run('consume mail ann --limit x --window 1h')).toMatchObject({ code: 2 });
  const flags = '--limit 5 --window 1h --algorithm token-bucket';
  expect(await run(`consume mail ann ${flags}`)).toMatchObject({ code: 0, out: '4\n' });
});
