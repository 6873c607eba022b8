import { expect, test } from 'vitest';
import { at, behindProxy, button, choose, keysOf, phone, start, textOf } from './page.js';

const users = (from) => Array.from({ length: 20 }, (_, n) => `user:${from + n}`);

async function startWithUsers() {
  const { db, origin } = await start();
  db.createMap('flags').set('theme', 'dark');
  const map = db.createMap('users');
  for (let n = 100; n < 400; n++) map.set(`user:${n}`, n);
  return { db, origin, map };
}

export function placeTests(openTab) {
  test('the keyboard alone searches, pages, opens and deletes, and lists fetch no values', async () => {
    const { origin, map } = await startWithUsers();
    const { page, requests } = await openTab(origin);
    const press = async (...keys) => {
      for (const key of keys) {
        await page.keyboard.press(key);
        const outline = await page.evaluate(
          'getComputedStyle(document.activeElement).outlineStyle',
        );
        expect(outline, `the focus after ${key}`).toBe('solid');
      }
    };

    await button(page, 'users').waitFor();
    await press('Tab', 'ArrowDown', 'Enter', 'Tab');
    await keysOf(page).toEqual(users(100));
    await page.keyboard.type('user:2');
    await keysOf(page).toEqual(users(200));
    await press('Tab', 'Tab', 'Tab', 'Enter');
    await keysOf(page).toEqual(users(220));
    await press('Shift+Tab', 'Enter');
    await keysOf(page).toEqual(users(200));
    await press('Shift+Tab', 'End', 'ArrowUp', 'Enter');
    await textOf(page, '#value pre').toBe('218');
    await press('Escape');
    map.delete('user:200');
    await keysOf(page).toEqual(users(201));
    await textOf(page, ':focus').toBe('user:218');

    await press('Enter');
    await textOf(page, '#value pre').toBe('218');
    // The dialog opens on Cancel, so Enter twice deletes nothing.
    await press('Tab', 'Tab', 'Enter', 'Enter', 'Enter', 'Escape');
    expect(map.has('user:218')).toBe(true);
    await press('Enter', 'Tab', 'Enter');
    await textOf(page, '#value-note').toMatch(/not here/);
    expect([map.has('user:218'), map.size]).toEqual([false, 298]);

    const lists = requests.filter(({ pathname }) => pathname === '/v1/maps/users');
    const queries = lists.map(({ search }) => search.replace(/&prefix.*/, ''));
    expect(new Set(queries)).toEqual(new Set(['?values=false&limit=20']));
  });

  test('behind a prefix, the address holds the place through reload, back and forward', async () => {
    const { origin } = await startWithUsers();
    const url = await behindProxy({ host: '127.0.0.1', port: new URL(origin).port });
    const { page, requests, faults } = await openTab(url);
    await button(page, 'users').click();
    await page.getByLabel('Search by prefix').fill('user:2');
    await keysOf(page).toEqual(users(200));
    await button(page, 'Next').click();
    await choose(page, 'user:225');
    const address = page.url();
    const isThere = async () => {
      await textOf(page, '#value pre').toBe('225');
      await keysOf(page).toEqual(users(220));
      expect(await page.getByLabel('Search by prefix').inputValue()).toBe('user:2');
    };

    await page.reload();
    await isThere();
    await page.goBack();
    await textOf(page, '#value-note').toMatch(/Choose a key/);
    await page.goBack();
    await keysOf(page).toEqual(users(200));
    await page.goForward();
    await page.goForward();
    await isThere();
    await page.goto(`${url}#kind=constructor&name=%`);
    await textOf(page, '#keys-note').toMatch(/Choose a collection/);
    await page.goto(address);
    await isThere();
    expect(requests.filter(({ href }) => !href.startsWith(url))).toEqual([]);
    expect(faults).toEqual([]);
  });

  test('a search that is still being typed ends with its collection', async () => {
    const { origin } = await startWithUsers();
    const { page, faults } = await openTab(at(origin, { kind: 'map', name: 'users' }));
    await keysOf(page).toEqual(users(100));
    // The page's own timer is due before this one.
    await page.evaluate(`
      document.getElementById('prefix').dispatchEvent(new Event('input'));
      document.getElementById('keys-back').click();
      new Promise((resolve) => setTimeout(resolve, 250));`);
    expect([new URL(page.url()).hash, faults]).toEqual(['', []]);
  });

  test('on a phone, what a tap opens is on the screen', async () => {
    const { db, origin } = await startWithUsers();
    for (let n = 0; n < 40; n++) db.createMap(`other-${n}`).set('a', 1);
    const { page } = await openTab(origin, phone);
    const isOnScreen = async (selector) => {
      const { x, y, width, height } = await page.locator(selector).boundingBox();
      return x >= 0 && y >= 0 && x + width <= 390 && y + height <= phone.viewport.height;
    };

    await button(page, 'users').tap();
    await expect.poll(() => isOnScreen('#keys li:first-child')).toBe(true);
    await button(page, 'user:119').tap();
    await expect.poll(() => isOnScreen('#value pre')).toBe(true);
    await page.reload();
    await expect.poll(() => isOnScreen('#value pre')).toBe(true);
    expect(await isOnScreen('#health')).toBe(true);
    await button(page, 'Back to the keys').tap();
    await button(page, 'Back to the overview').tap();
    await expect.poll(() => isOnScreen('#collections li:last-child')).toBe(true);
  });

  test('long keys that differ anywhere look different, and no emoji is cut', async () => {
    const { db, origin } = await start();
    const marked = (index) => `${'k'.repeat(index)}X${'k'.repeat(900 - index)}`;
    const family = '👨‍👩‍👧';
    const keys = [...[210, 400, 401, 900].map(marked), 'a', 'a ', `z${family.repeat(40)}`];
    for (const key of keys) db.createMap('m').set(key, 1);
    const { page } = await openTab(at(origin, { kind: 'map', name: 'm' }), phone);

    await keysOf(page).toHaveLength(keys.length);
    const labels = await page.locator('#keys bdi').allInnerTexts();
    expect(new Set(labels.map((label) => label.trim())).size).toBe(keys.length);
    expect(labels.at(-1).replaceAll(family, '')).toMatch(/^z…\(\d+ more\)…$/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    await choose(page, labels[2]);
    await textOf(page, '#facts bdi').toBe(marked(210));
  });

  test('from a shared link, Previous goes back one page at a time', async () => {
    const { origin } = await startWithUsers();
    const { page } = await openTab(at(origin, { kind: 'map', name: 'users', after: 'user:159' }));
    await keysOf(page).toEqual(users(160));
    for (const first of [140, 120, 100]) {
      await button(page, 'Previous').click();
      await keysOf(page).toEqual(users(first));
    }
    expect(await button(page, 'Previous').isDisabled()).toBe(true);
  });
}
