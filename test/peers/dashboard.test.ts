import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test } from 'vitest';
import { serveSite, useBrowser } from '../support/browser.js';
import { startMember } from '../support/processes.js';

const openTab = useBrowser();

async function start(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return { db, origin: `http://${db.address}` };
}

const textOf = (page, selector) => expect.poll(() => page.locator(selector).innerText());
const keysOf = (page) => expect.poll(() => page.locator('#keys bdi').allTextContents());
const choose = (page, key) => page.locator('#keys').getByText(key, { exact: true }).click();

test('it shows agreement and rates, a member being killed, and its own going away', async () => {
  const { db, origin } = await start({ name: 'alpha' });
  const beta = await startMember(['--host', '127.0.0.1', '--name', 'beta']);
  await db.join(beta.address);
  const { page, faults } = await openTab(origin);
  const row = 'tr:has-text("beta")';
  await textOf(page, row).toMatch(/alive\s+agrees/);
  await textOf(page, '#agreement').toBe('2 members agree');

  await textOf(page, '[aria-label=Writes]').toMatch(/peak 0/);
  for (let n = 0; n < 10; n++) await beta.put(`/v1/maps/flags/${n}?peers=all`, n);
  await textOf(page, '[aria-label=Replication]').toMatch(/peak [1-9]/);
  await textOf(page, '[aria-label=Writes]').toMatch(/peak 0/);

  await beta.kill('SIGKILL');
  for (let n = 0; n < 10; n++) db.createMap('flags').delete(`${n}`);
  await textOf(page, '[aria-label=Writes]').toMatch(/peak [1-9]/);
  await textOf(page, row).toMatch(/dead/);
  await textOf(page, '#agreement').toBe('This member is alone');

  await db.close();
  await textOf(page, '#trouble').toMatch(/out of reach/);
  await start({ name: 'gamma', port: Number(new URL(origin).port) });
  await textOf(page, '#identity').toMatch(/^gamma/);
  expect(await page.locator('#trouble').isVisible()).toBe(false);
  expect(faults).toEqual([]);
});

test('it asks for the token, and keeps it for the tab alone', async () => {
  const token = 'a-token-that-is-long-enough';
  const { db, origin } = await start({ token });
  db.createMap('flags').set('theme', 'dark');
  const { page, requests } = await openTab(origin);
  const enter = async (text) => {
    await page.getByLabel('Token').fill(text);
    await page.keyboard.press('Enter');
  };

  await enter('wrong');
  await textOf(page, '#token-fault').toMatch(/refused/);
  await enter(` ${token} `);
  await keysOf(page).toEqual(['theme']);
  await page.reload();
  await keysOf(page).toEqual(['theme']);

  const other = await page.context().newPage();
  await other.goto(origin);
  await other.getByLabel('Token').waitFor();
  await other.close();
  expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });
  expect(requests.join()).not.toContain(token);

  await page.getByRole('button', { name: 'Forget token' }).click();
  await page.getByLabel('Token').waitFor();
  await keysOf(page).toEqual([]);
});

test('stored markup stays text, fits a narrow screen, and nothing leaves the origin', async () => {
  const markup = '<img src=/x onerror=alert(1)></script>';
  const { db, origin } = await start({ name: '<b>alpha</b>', tags: { note: markup } });
  db.createMap(markup).set(markup, { [markup]: markup, long: 'w'.repeat(1000) });
  const { page, requests, faults } = await openTab(origin, {
    viewport: { width: 320, height: 640 },
  });

  await choose(page, markup);
  await textOf(page, '#value pre').toContain(`"${markup}": "${markup}"`);
  await textOf(page, '#collections').toContain(markup);
  await textOf(page, '#members').toContain(`note=${markup}`);
  await textOf(page, '#identity').toContain('<b>alpha</b>');
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
  expect(new Set(requests.map((url) => url.origin))).toEqual(new Set([origin]));
  expect(faults).toEqual([]);
  await expect(page.evaluate('document.body.innerHTML = "<b>"')).rejects.toThrow(/TrustedHTML/);
});

test('keys that differ only at their ends are shown whole', async () => {
  const { db, origin } = await start();
  const keys = ['ada', 'bob'].map((user) => `tenant:${'0123456789'.repeat(6)}:user:${user}`);
  for (const key of keys) db.createMap('sessions').set(key, 1);
  const { page } = await openTab(origin, { viewport: { width: 320, height: 640 } });

  await keysOf(page).toEqual(keys);
  const hiddenPixels = (all) => all.map((it) => it.scrollWidth - it.clientWidth);
  expect(await page.locator('#keys bdi').evaluateAll(hiddenPixels)).toEqual([0, 0]);
});

test('a value is shown with its expiry, its siblings, its bytes and its dates', async () => {
  const [{ db, origin }, other] = await Promise.all([start(), start()]);
  const map = db.createMap('things');
  map.set('both', 'mine');
  other.db.createMap('things').set('both', 'theirs');
  await db.join(other.db.address);
  map.set('bytes', new Uint8Array(2_000_000).fill(0x68));
  map.set('long', Array(1000).fill('x'.repeat(1000)));
  map.set('mixed', { at: new Date(0), salt: new Uint8Array([1, 255]) }, { ttl: 3_600_000 });
  for (const key of ['', '..', 'a/b?c#%']) map.set(key, `under ${key}`);
  db.createSet('users').add({ user: 'bob' }, { id: 'u1' });
  const { page, faults } = await openTab(origin);

  for (const [key, shown] of [
    ['both', /2 values were written.*Winner.*"(mine|theirs)".*Sibling.*"(?!\1)(mine|theirs)"/s],
    ['bytes', /never.*2,000,000 bytes\n68 68 .*hhhhhhhh\n… 1,999,488 more bytes$/s],
    ['long', /^.{20000,23000}the rest is not shown$/s],
    ['(empty)', /"under "/],
    ['..', /"under \.\."/],
    ['a/b?c#%', /"under a\/b\?c#%"/],
    ['mixed', /in (60|59) min.*Date\(1970-01-01 00:00:00.000 UTC\).*Bytes\(2\) 01 ff/s],
  ]) {
    await choose(page, key);
    await textOf(page, '#value').toMatch(shown);
  }
  map.delete('mixed');
  await textOf(page, '#value').toMatch(/no longer here/);

  await page.getByRole('button', { name: 'users' }).click();
  await choose(page, 'u1');
  await textOf(page, '#value pre').toBe('{\n  "user": "bob"\n}');
  expect(faults).toEqual([]);
});

test('the keyboard alone searches, pages and opens a value, and lists fetch no values', async () => {
  const { db, origin } = await start();
  db.createMap('flags').set('theme', 'dark');
  // It comes first, but is too large to be listed unasked.
  const archive = db.createMap('archive');
  for (let n = 0; n <= 10_000; n++) archive.set(`${n}`, n);
  const users = db.createMap('users');
  for (let n = 100; n < 400; n++) users.set(`user:${n}`, n);
  const range = (from) => Array.from({ length: 20 }, (_, n) => `user:${from + n}`);
  const { page, requests } = await openTab(origin);
  const press = async (...keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
      const outline = await page.evaluate('getComputedStyle(document.activeElement).outlineStyle');
      expect(outline, `the focus after ${key}`).toBe('solid');
    }
  };

  await keysOf(page).toEqual(['theme']);
  await press('Tab', 'ArrowDown', 'Enter', 'Tab');
  await keysOf(page).toEqual(range(100));
  await page.keyboard.type('user:2');
  await keysOf(page).toEqual(range(200));
  await press('Tab', 'Tab', 'Tab', 'Enter');
  await keysOf(page).toEqual(range(220));
  await press('Shift+Tab', 'Enter');
  await keysOf(page).toEqual(range(200));
  await press('Shift+Tab', 'End', 'ArrowUp', 'Enter');
  await textOf(page, '#value pre').toBe('218');
  await press('Escape');

  users.delete('user:200');
  await keysOf(page).toEqual(range(201));
  await textOf(page, ':focus').toBe('user:218');
  const lists = requests.filter(({ pathname }) => pathname === '/v1/maps/users');
  const queries = lists.map(({ search }) => search.replace(/&prefix.*/, ''));
  expect(new Set(queries)).toEqual(new Set(['?values=false&limit=20']));
});

test('a page of another origin can neither write nor frame the dashboard', async () => {
  const { db, origin } = await start();
  const target = `${origin}/v1/sets/codes`;
  const site = await serveSite((_, response) => {
    response.setHeader('content-type', 'text/html');
    // As text/plain, this form's body is valid JSON.
    response.end(`<iframe src="${origin}/"></iframe>
      <form method="post" enctype="text/plain" action="${target}">
        <input name='{"user":"' value='eve"}'><button>Send</button>
      </form>`);
  });
  const { page, faults } = await openTab(site);
  await expect.poll(() => faults.join()).toMatch(/frame-ancestors/);
  const send = (init) =>
    page.evaluate(
      ([url, init]) =>
        fetch(url, { method: 'POST', body: '{}', ...init }).then(({ ok }) => ok, String),
      [target, init],
    );

  expect(await send({ mode: 'no-cors' })).not.toBe(true);
  expect(await send({ headers: { 'content-type': 'application/json' } })).toMatch(/TypeError/);
  await page.getByRole('button').click();
  await textOf(page, 'body').toContain('CROSS_ORIGIN');
  expect(db.createSet('codes').size).toBe(0);

  // The same request does write from the member's own origin.
  await page.goto(origin);
  expect(await send({ mode: 'no-cors' })).toBe(true);
  expect(db.createSet('codes').size).toBe(1);
});
