import { request as httpRequest } from 'node:http';
import { createServer } from '@uncorded/node';
import { expect, onTestFinished } from 'vitest';
import { serveSite } from '../../support/browser.js';

export const phone = { viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true };

/** Starts a member in this process. */
export async function start(options = {}) {
  const db = createServer({ host: '127.0.0.1', port: 0, api: true, log: false, ...options });
  onTestFinished(() => db.close());
  await db.ready;
  return { db, origin: `http://${db.address}` };
}

export const textOf = (page, selector, options = {}) =>
  expect.poll(() => page.locator(selector).innerText(), options);
export const keysOf = (page) => expect.poll(() => page.locator('#keys bdi').allTextContents());
export const choose = (page, key) => page.locator('#keys').getByText(key, { exact: true }).click();
export const button = (page, name) => page.getByRole('button', { name });

export async function confirm(page, name) {
  await button(page, name).click();
  await page.locator('#confirm').click();
}

/** The address of a place on a member's page. */
export const at = (origin, place) => `${origin}/#${new URLSearchParams(place)}`;

const PREFIX = '/ops/uncorded';

/** Serves a member under a prefix, and nothing else. `upstream` holds options of `http.request`. */
export async function behindProxy(upstream): Promise<string> {
  const site = await serveSite((request, response) => {
    const { url = '', method, headers } = request;
    if (url !== PREFIX && !url.startsWith(`${PREFIX}/`)) return response.writeHead(404).end();
    const path = url.slice(PREFIX.length) || '/';
    const onward = httpRequest({ ...upstream, path, method, headers }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    onward.on('error', () => (response.headersSent ? response : response.writeHead(502)).end());
    request.pipe(onward);
  });
  return site + PREFIX;
}
