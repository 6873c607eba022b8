import { expect, test } from 'vitest';
import { useBrowser } from '../../../../test/support/browser.js';
import { startDemo } from '../demo.js';

const openTab = useBrowser();
const MARKUP = '<img src=x>';

async function logIn(page, user, password = 'the password') {
  await page.getByLabel('Name').fill(user);
  await page.getByLabel('Password').fill(password);
  const answered = page.waitForResponse('**/login');
  await page.getByRole('button', { name: 'Log in' }).click();
  await answered;
}

async function say(page, text) {
  await page.getByLabel('Message').fill(text);
  await page.getByRole('button', { name: 'Send' }).click();
}

async function pay(page) {
  await page.getByRole('button', { name: 'Pay' }).click();
  await expect.poll(() => texts(page, '#attempts li')).toHaveLength(3);
  expect(await texts(page, '#attempts .chosen')).toEqual([expect.stringContaining('Charged.')]);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const pidIn = async (page, selector) => Number(/\d+/.exec(`${await texts(page, selector)}`)?.[0]);
const connection = (page) => pidIn(page, '#connection');
const jobRunner = (page) => pidIn(page, '#processes .chosen');

test('logins, chat, payments and the job go on when a process is killed', async () => {
  const { origin, output } = await startDemo();
  const tabs = [await openTab(origin), await openTab(origin), await openTab(origin)];
  const pages = tabs.map(({ page }) => page);
  const [laptop, phone, other] = pages;
  await logIn(laptop, MARKUP);
  await logIn(phone, MARKUP);
  await logIn(other, 'second');
  for (const page of pages) await expect.poll(() => connection(page)).toBeGreaterThan(0);
  const allShow = async (messages) => {
    for (const page of pages)
      await expect.poll(() => texts(page, '#messages li')).toEqual(messages);
  };

  await say(laptop, MARKUP);
  await allShow([`${MARKUP} ${MARKUP}`]);
  await pay(laptop);

  // The victim runs the job, and holds a socket.
  await expect.poll(() => jobRunner(other)).toBeGreaterThan(0);
  const victim = await jobRunner(other);
  while ((await connection(laptop)) !== victim) {
    // A reload makes the same number of requests each time, and so might come round to the same process.
    if (Math.random() < 0.5) await laptop.evaluate(() => fetch('/me'));
    await laptop.reload();
    await expect.poll(() => connection(laptop)).toBeGreaterThan(0);
  }
  process.kill(victim, 'SIGKILL');

  await pay(phone);
  const isSurvivor = (pid) => pid > 0 && pid !== victim;
  for (const page of pages) {
    await expect.poll(() => connection(page)).toSatisfy(isSurvivor);
    await expect.poll(() => jobRunner(page)).toSatisfy(isSurvivor);
  }
  await say(other, 'Still here');
  await allShow([`${MARKUP} ${MARKUP}`, 'second Still here']);
  expect(output.stdout.match(/charged order/g)).toHaveLength(2);

  await expect.poll(() => output.stdout.match(/ serves/g)).toHaveLength(4);
  await expect.poll(() => texts(other, '#processes li')).toHaveLength(3);
  await laptop.getByRole('button', { name: 'Log out everywhere' }).click();
  for (const page of [laptop, phone]) await page.locator('#login').waitFor();
  await other.reload();
  await expect.poll(() => texts(other, '#user')).toEqual(['second']);

  for (let guess = 0; guess < 6; guess++) await logIn(phone, 'second', 'a wrong guess');
  await expect
    .poll(() => texts(phone, '#login-note'))
    .toEqual(['Too many attempts. Wait a minute.']);
  expect(tabs.flatMap(({ faults }) => faults)).toEqual([]);
}, 180_000);
