import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';
import * as fromSources from '../src/index.js';

const path = (relative) => fileURLToPath(new URL(`../src/${relative}`, import.meta.url));

test.each(['../dist/index.js', '../../../dist/dashboard.js'])(
  '%s has the page of its sources',
  async (built) => {
    const { page, contentSecurityPolicy } = await import(built);
    expect(`${page}`).toBe(`${fromSources.page}`);
    expect(contentSecurityPolicy).toBe(fromSources.contentSecurityPolicy);
  },
);

test("its sources are well typed, given a browser's globals and none of Node's", async () => {
  const { ended } = startNode(['node_modules/typescript/bin/tsc', '-p', path('browser')]);
  expect(await ended).toMatchObject({ code: 0, stdout: '' });
});
