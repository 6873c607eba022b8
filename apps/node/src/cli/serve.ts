import { destination, pino } from 'pino';
import type { ServerOptions } from '../options.js';
import { createServer } from '../server.js';
import type { serveSettings, ValuesOf } from './settings.js';
import { stopRequest } from './stop-request.js';

/** Runs a member until it is asked to stop. */
export async function serve({ logLevel, ...options }: ValuesOf<typeof serveSettings>) {
  const stopping = stopRequest();
  const log = pino({ name: 'uncorded', level: logLevel }, destination({ sync: true }));
  const server = createServer({ ...options, log } as ServerOptions);
  try {
    const stoppedEarly = await Promise.race([server.ready.then(() => false), stopping]);
    if (!stoppedEarly) {
      log.info({ address: server.address }, 'serving');
      // `uncorded dev` waits for this word, as pm2 does with `wait_ready`. It may have gone.
      process.send?.('ready', () => {});
    }
    log.info({ cause: await stopping }, 'closing');
  } finally {
    await server.close();
  }
}
