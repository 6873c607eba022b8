import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { requireProgram } from './programs.js';

/** Chromium calls nobody of its own accord, and can resolve no name. */
const offline = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Starts one Chromium for a file's tests. Each tab is in a profile that ends with its test. */
export function useBrowser() {
  let browser: Browser | undefined;
  beforeAll(async () => {
    const executablePath = requireProgram('chromium', 'chromium');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', ...offline] });
  });
  afterAll(() => browser?.close());

  return async function openTab(url: string, options: BrowserContextOptions = {}) {
    const context = await browser!.newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const requests: URL[] = [];
    /** Uncaught errors, and breaches of the page's policy. */
    const faults: string[] = [];
    context.on('request', (request) => requests.push(new URL(request.url())));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (/Content.Security.Policy|Trusted/i.test(message.text())) faults.push(message.text());
    });
    await page.goto(url);
    return { page, requests, faults };
  };
}

/** Serves on loopback until the test ends, and gives the origin. */
export async function serveSite(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
