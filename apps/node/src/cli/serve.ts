import { stopRequest } from '@uncorded/commands';
import { defaultLogger } from '@uncorded/log';
import { startServer } from '../server.js';
import type { Resolved } from './settings.js';

/** Runs a member until it is asked to stop. */
export async function serve({ settings, notices }: Resolved) {
  const stopping = stopRequest();
  const log = defaultLogger(settings.logLevel);
  for (const { level, message } of notices) log[level]({}, message);
  const server = startServer(settings, log);
  try {
    const stoppedEarly = await Promise.race([server.ready.then(() => false), stopping]);
    if (!stoppedEarly) {
      log.info({ address: server.address, apiAddress: server.apiAddress }, 'serving');
      // `uncorded dev` waits for this message, as does pm2's `wait_ready`. The parent may be gone.
      process.send?.('ready', () => {});
    }
    log.info({ cause: await stopping }, 'closing');
  } finally {
    await server.close();
  }
  if (server.closeError) throw server.closeError;
}
