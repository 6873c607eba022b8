// The member in each process of voters.ts, and its reports to the test.

import { createServer } from '../../apps/node/dist/index.js';

const options = JSON.parse(process.argv[2]);

export const db = createServer({ host: '127.0.0.1', port: 0, voters: 3, ...options });
export let isClosing = false;

export const report = (message) => process.connected && process.send(message, () => {});
export const reportFailure = (error) =>
  report({
    failure: typeof error.code === 'string' ? error.code : error.message.replace(/\d+/g, 'N'),
  });

/** Resolves once the member is ready. At SIGTERM it closes after `stop`, with calls still under way. */
export async function serve(stop = () => {}) {
  process.on('SIGTERM', async () => {
    isClosing = true;
    await stop();
    await db.close();
    process.exitCode = db.closeError ? 1 : 0;
    process.disconnect();
  });
  process.on('disconnect', () => process.exit());

  await db.ready;
  setInterval(() => {
    const { role, voters, leader, seats } = db.stats().atomic;
    report({ view: { id: db.id, address: db.address, role, voters, leader, seats } });
  }, 50).unref();
}
