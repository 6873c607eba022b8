import { expect, test } from 'vitest';
import { serveSite } from '../../support/browser.js';
import { at, button, choose, confirm, keysOf, start, textOf } from './page.js';

export function accessTests(openTab) {
  test('it asks for the token, and keeps it for the tab alone', async () => {
    const token = 'a-token-that-is-long-enough';
    const { db, origin } = await start({ token });
    db.createMap('flags').set('theme', 'dark');
    const { page, requests } = await openTab(at(origin, { kind: 'map', name: 'flags' }));
    const enter = async (text) => {
      await page.getByLabel('Token').fill(text);
      await page.keyboard.press('Enter');
    };

    for (const impossible of ['x'.repeat(70_000), 'a\0b', 'clé']) {
      await enter(impossible);
      await textOf(page, '#token-fault').toMatch(/1,024 printable/);
      expect(await page.getByLabel('Token').inputValue()).toBe('');
    }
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
    const { db, origin } = await start({ name: '<b>alpha</b>', tags: { note: markup }, voters: 1 });
    db.publish(markup, 1);
    await db.acquireLease(markup);
    db.createMap(markup).set(markup, { [markup]: markup, long: 'w'.repeat(1000) });
    const { page, requests, faults } = await openTab(origin, {
      viewport: { width: 320, height: 640 },
    });

    await textOf(page, '#topics').toContain(markup);
    await textOf(page, '#leases').toContain(markup);
    await textOf(page, '#members').toContain(`note=${markup}`);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    await button(page, markup).click();
    await choose(page, markup);
    await textOf(page, '#value pre').toContain(`"${markup}": "${markup}"`);
    await button(page, 'Delete key').click();
    await textOf(page, '#question').toContain(markup);
    await textOf(page, '#identity').toContain('<b>alpha</b>');
    expect(await page.locator('img, b').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    expect(new Set(requests.map((url) => url.origin))).toEqual(new Set([origin]));
    expect(faults).toEqual([]);
    await expect(page.evaluate('document.body.innerHTML = "<b>"')).rejects.toThrow(/TrustedHTML/);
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

  test('a delete that failed can be tried again, and its dialog gives way to the sign-in', async () => {
    const token = 'a-token-that-is-long-enough';
    const { db, origin } = await start({ token });
    const flags = db.createMap('flags');
    for (const key of ['a', 'b']) flags.set(key, 1);
    const { page } = await openTab(at(origin, { kind: 'map', name: 'flags', key: 'a' }));
    await page.getByLabel('Token').fill(token);
    await button(page, 'Open').click();
    await page.route(/flags\/a\?$/, (route) => route.abort(), { times: 1 });
    await confirm(page, 'Delete key');
    await textOf(page, '#delete-fault').toMatch(/did not answer/);
    await page.locator('#confirm').click();
    await textOf(page, '#deleted').toBe('Done on this member.');
    expect(flags.has('a')).toBe(false);

    await choose(page, 'b');
    await button(page, 'Delete key').click();
    await db.close();
    await start({ token: `another-${token}`, port: Number(new URL(origin).port) });
    await page.getByLabel('Token').click();
    expect(await page.locator('#confirmation').isVisible()).toBe(false);
  });
}
