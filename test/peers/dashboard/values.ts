import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { at, button, choose, start, textOf } from './page.js';

export function valueTests(openTab) {
  test('a value is shown with its expiry, its siblings, its bytes and its dates', async () => {
    const [{ db, origin }, other] = await Promise.all([start(), start()]);
    const map = db.createMap('things');
    map.set('both', 'mine');
    other.db.createMap('things').set('both', 'theirs');
    await db.join(other.db.address);
    map.set('bytes', new Uint8Array([0x68, 0, 255]));
    map.set('mixed', { at: new Date(0), salt: new Uint8Array([1, 255]) }, { ttl: 3_600_000 });
    for (const key of ['', '..', 'a/b?c#%']) map.set(key, `under ${key}`);
    await fetch(`${origin}/v1/maps/things/plain`, { method: 'PUT', body: 'Grüße\n<b>' });
    db.createSet('users').add({ user: 'bob' }, { id: 'u1' });
    const { page, faults } = await openTab(at(origin, { kind: 'map', name: 'things' }));

    for (const [key, shown] of [
      ['both', /2 values were written.*Winner.*"(mine|theirs)".*Sibling.*"(?!\1)(mine|theirs)"/s],
      ['bytes', /never.*3 bytes.*\n68 00 ff +h··/s],
      ['plain', /11 bytes of text.*\nGrüße\n<b>/s],
      ['(empty)', /"under "/],
      ['a/b?c#%', /"under a\/b\?c#%"/],
      ['mixed', /in (60|59) min.*Date\(1970-01-01 00:00:00.000 UTC\).*Bytes\(2\) 01 ff/s],
      // A browser would resolve this key's URL to another, so it has no Delete button.
      ['..', /"under \.\."\s+Download$/],
    ]) {
      await choose(page, key);
      await textOf(page, '#value-pane').toMatch(shown);
    }

    await button(page, 'users').click();
    await choose(page, 'u1');
    await textOf(page, '#value pre').toBe('{\n  "user": "bob"\n}');
    expect(faults).toEqual([]);
  });

  test('a large value can be read to its end, and follows its changes', async () => {
    const { db, origin } = await start();
    const map = db.createMap('m');
    map.set('k', `${'x'.repeat(50_000)} end`);
    const { page, faults } = await openTab(at(origin, { kind: 'map', name: 'm', key: 'k' }));
    const value = () => expect.poll(() => page.locator('#value pre').textContent());
    await value().toMatch(/^"x{50000} end"$/);

    map.set('k', `${'😀'.repeat(40_000)} end`);
    await value().toMatch(/^"(😀)+…$/u);
    await button(page, 'Show more').click();
    await value().toMatch(/😀 end"$/u);

    const bytes = new Uint8Array(2_000_000).map((_, index) => index);
    map.set('k', bytes);
    await textOf(page, '#value h3').toMatch(/2,000,000 bytes/);
    const downloading = page.waitForEvent('download');
    await button(page, 'Download').click();
    expect(readFileSync(await (await downloading).path()).equals(bytes)).toBe(true);
    map.delete('k');
    await textOf(page, '#value-note').toMatch(/not here/);
    expect(await page.locator('#value pre').count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test('a value opens at its top, and the first line stays in view above it', async () => {
    const { db, origin } = await start();
    for (const key of ['a', 'b']) db.createMap('m').set(key, Array(200).fill(key));
    const viewport = { width: 1000, height: 500 };
    const { page } = await openTab(at(origin, { kind: 'map', name: 'm' }), { viewport });
    const scrolled = () => expect.poll(() => page.locator('#value').evaluate((it) => it.scrollTop));
    await choose(page, 'a');
    await page.locator('#value').hover();
    await page.mouse.wheel(0, 300);
    await scrolled().toBe(300);
    await choose(page, 'b');
    await textOf(page, '#value pre').toContain('"b"');
    await scrolled().toBe(0);

    await db.close();
    await textOf(page, '#health').toMatch(/^No answer/);
    expect(await page.evaluate('scrollY')).toBeGreaterThan(100);
    expect((await page.locator('#health').boundingBox()).y).toBe(0);
  });
}
