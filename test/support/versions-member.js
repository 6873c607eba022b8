// One member, of whichever version, that runs the functions that versions.ts sends it.

import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';

const [entry, options] = process.argv.slice(2);
const fromVersion = createRequire(entry);
const fromFrameworks = createRequire(new URL('../../packages/integrations/', import.meta.url));

/** `require` for those functions. `uncorded` and its subpaths are of this member's version. */
globalThis.load = (name) => (/^uncorded\b/.test(name) ? fromVersion : fromFrameworks)(name);

const db = load('uncorded').createServer(JSON.parse(options));

process.on('message', async ({ id, source, args }) => {
  try {
    process.send({ id, result: await runInThisContext(`(${source})`)(db, ...args) });
  } catch (error) {
    // A message would drop an error's code.
    process.send({ id, error: { message: error.message, code: error.code, stack: error.stack } });
  }
});
process.on('SIGTERM', async () => {
  await db.close();
  process.disconnect();
});
// The test run was killed.
process.on('disconnect', () => db.close());
