import { stopRequest } from '@uncorded/commands';
import { defaultLogger } from '@uncorded/log';
import { DEFAULT_CLUSTER } from '../config/schema.js';
import { createServer } from '../server.js';
import type { Resolved } from './settings.js';

/** Runs a member until it is asked to stop. */
export async function serve({ options, secrets, notices }: Resolved) {
  const stopping = stopRequest();
  const log = defaultLogger(options.logLevel);
  for (const { level, message } of notices) log[level]({}, message);
  // Others join a first seed, so it must not report that clustering is disabled.
  const discovery = options.discovery ?? { type: 'static', options: [] };
  const { secretFile: _, token = false, ...rest } = options;
  const secret = secrets.length > 0 && secrets;
  // With its cluster named it states no application, and so may join any.
  const server = createServer({ cluster: DEFAULT_CLUSTER, ...rest, discovery, log, secret, token });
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
