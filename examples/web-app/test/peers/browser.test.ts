import { expect, test } from 'vitest';
import { useBrowser } from '../../../../test/support/browser.js';
import { startDemo } from '../demo.js';

const openTab = useBrowser();
const MARKUP = '<img src=x>';
const PAID = /^Paid. Your receipt is \w{8}.$/;
const narrowPhone = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true };

const button = (page, name) => page.getByRole('button', { name, exact: true });
const texts = (page, selector) => page.locator(selector).allTextContents();
const textOf = (page, selector) => expect.poll(async () => `${await texts(page, selector)}`);
const messagesOf = (page) => expect.poll(() => texts(page, '#messages li'));

async function pidIn(page, selector) {
  const text = await page.locator(selector, { hasText: /\d{2}/ }).textContent();
  return Number(/\d{2,}/.exec(text)[0]);
}

async function submitLogin(page, user, password = 'the password') {
  await page.getByLabel('Name').fill(user);
  await page.getByLabel('Password').fill(password);
  await button(page, 'Log in').click();
}

async function logIn(page, user) {
  await submitLogin(page, user);
  await textOf(page, '#user').toBe(user);
}

/** Reloads until each of these processes has known the user. */
async function servedByAll(page, user, pids) {
  const unseen = new Set(pids);
  let visits = 0;
  async function visit() {
    // Otherwise a page of six requests would send its socket to the same process each time.
    if (visits++ % 4 === 0) await page.request.get(page.url());
    await page.reload();
    await textOf(page, '#user').toBe(user);
    unseen.delete(await pidIn(page, '#connection'));
    return [...unseen];
  }
  await expect.poll(visit, { timeout: 60_000 }).toEqual([]);
}

async function say(page, text) {
  await page.getByLabel('Message').fill(text);
  await button(page, 'Send').click();
}

async function pay(page, card) {
  await page.getByLabel('Provider').selectOption(card);
  await button(page, 'Pay').click();
}

/** The next such request is carried out, and its answer is lost. */
const loseAnswer = (page, url, then = () => {}) =>
  page.route(
    url,
    async (route) => {
      then((await route.fetch()).headers());
      await route.abort();
    },
    { times: 1 },
  );

test('clicks, lost answers and changes of user do what they should, on a phone too', async () => {
  const { origin, charges } = await startDemo();
  const tabs = [await openTab(origin), await openTab(origin, narrowPhone)];
  const [laptop, phone] = tabs.map(({ page }) => page);
  await submitLogin(laptop, '  ');
  await textOf(laptop, '#login-note').toBe('A name has 1 to 40 characters.');
  await logIn(laptop, MARKUP);
  await logIn(phone, 'w'.repeat(40));
  await textOf(laptop, '#online').toBe(`Online: ${MARKUP}, ${'w'.repeat(40)}`);

  await button(laptop, 'Pay').dblclick();
  await textOf(laptop, '#order').toMatch(PAID);
  expect(charges()).toHaveLength(1);
  await button(laptop, 'New order').click();
  await button(laptop, 'Pay').waitFor();
  await loseAnswer(laptop, '**/orders/*');
  await pay(laptop, 'fails');
  await textOf(laptop, '#trouble').toMatch(/did not answer/);
  await textOf(laptop, '#order').toMatch(PAID);
  await laptop.reload();
  await textOf(laptop, '#order').toMatch(PAID);
  await pay(phone, 'refuses');
  await textOf(phone, '#order').toMatch(/refused/);
  expect(charges()).toHaveLength(2);

  const expiry = async () => (await laptop.context().cookies())[0].expires;
  const expiryBefore = await expiry();
  await loseAnswer(laptop, '**/messages/*');
  await say(laptop, MARKUP);
  await expect.poll(() => laptop.getByLabel('Message').inputValue()).toBe('');
  await messagesOf(phone).toEqual([`${MARKUP} ${MARKUP}`]);
  expect(await expiry()).toBeGreaterThan(expiryBefore);

  await phone.evaluate(async () => {
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify({ text: 'w'.repeat(100) });
    const send = () => fetch(`/messages/${crypto.randomUUID()}`, { method: 'PUT', headers, body });
    await Promise.all(Array.from({ length: 10 }, send));
  });
  await say(phone, 'Too fast');
  await textOf(phone, '#say-note').toMatch(/^Slow down. Try again in \d+ s.$/);
  expect(await phone.getByLabel('Message').inputValue()).toBe('Too fast');
  expect(await phone.evaluate('document.documentElement.scrollWidth')).toBe(320);

  await button(phone, 'Log out here').tap();
  await textOf(laptop, '#online').toBe(`Online: ${MARKUP}`);
  await textOf(phone, '#login-note').toBe('You are logged out.');
  await logIn(phone, MARKUP);
  await button(phone, 'Pay').waitFor();
  expect(await texts(phone, '#order')).toEqual(['']);
  expect(await phone.getByLabel('Message').inputValue()).toBe('');
  await messagesOf(phone).toHaveLength(11);

  await phone.context().clearCookies();
  await button(phone, 'Log out everywhere').tap();
  await textOf(phone, '#login-note').toMatch(/^Your session had ended/);
  await logIn(phone, MARKUP);
  await button(phone, 'Log out everywhere').tap();
  for (const page of [laptop, phone]) await textOf(page, '#login-note').toBe('You are logged out.');
  expect(tabs.flatMap(({ faults }) => faults)).toEqual([]);

  // A page that is opened in an outage knows nobody yet, and must still say what is wrong.
  await phone.routeWebSocket(/socket.io/, (socket) => socket.close());
  await phone.reload();
  await textOf(phone, '#trouble').toMatch(/two are down. Trying again/);

  await logIn(laptop, 'admin');
  await laptop.getByRole('link', { name: 'Open the job board' }).click();
  await laptop.getByText('payments').first().waitFor();
}, 120_000);

test('it goes on through crashes, a stop and a freeze, and charges each order once', async () => {
  const { origin, charges, pids, serving, replaced } = await startDemo();
  const { page, faults } = await openTab(origin);
  const { page: other } = await openTab(origin);
  await logIn(page, 'admin');
  await logIn(other, 'second');

  await pay(page, 'hangs');
  await expect.poll(charges).toHaveLength(1);
  const worker = await pidIn(page, '#order');
  process.kill(worker, 'SIGKILL');
  await say(page, 'One is down');
  await textOf(page, '#order').toMatch(PAID);

  // Its replacement is killed as it starts, and so is a second process. That leaves no majority.
  await expect.poll(() => pids('starts')).toHaveLength(4);
  const second = serving()[0];
  for (const pid of [pids('starts')[3], second]) process.kill(pid, 'SIGKILL');
  await say(page, 'Two are down');
  await textOf(page, '#tick').toMatch(/two are down/);
  await replaced(worker, second);
  await textOf(page, '#tick').toMatch(/ran it/);
  await messagesOf(other).toEqual(['admin One is down', 'admin Two are down']);

  // Nobody kills this worker, so its call times out while a third process is frozen.
  await button(page, 'New order').click();
  await pay(page, 'hangs');
  await expect.poll(charges).toHaveLength(2);
  const waiting = await pidIn(page, '#order');
  const frozen = serving().find((pid) => pid !== waiting);
  process.kill(frozen, 'SIGSTOP');
  await textOf(page, '#trouble').toMatch(/Trying again/);
  await textOf(page, '#order').toMatch(PAID);
  await say(other, 'One is frozen');
  await messagesOf(page).toHaveLength(3);
  process.kill(frozen, 'SIGCONT');
  await servedByAll(other, 'second', serving());

  const ticking = await pidIn(page, '#tick');
  process.kill(ticking, 'SIGTERM');
  const since = Date.now();
  await replaced(ticking);
  const board = await page.request.get(`${origin}/jobs/api/queues`, {
    params: { activeQueue: 'tick', status: 'completed', jobsPerPage: 100 },
  });
  const { jobs } = (await board.json()).queues.find(({ name }) => name === 'tick');
  const dueTimes = jobs.map(({ id }) => Number(id.split(':').at(-1))).filter((it) => it > since);
  expect(dueTimes.length).toBeGreaterThan(1);
  expect(new Set(dueTimes.map((it) => Math.floor(it / 1000))).size).toBe(dueTimes.length);

  await textOf(page, '#online').toBe('Online: admin, second');
  expect(charges()).toHaveLength(2);
  expect(faults).toEqual([]);
}, 240_000);
